cc = meson.get_compiler('c')

kernel_sources = files(
  'arrange.c', 'bind_ks2d.c', 'bind_pearson.c', 'bind_ranks.c', 'exact_sums.c', 'kendall.c',
  'ks2d.c', 'memory.c', 'module.c', 'pearson.c', 'ranking.c', 'sort.c', 'spearman.c',
  'spearman_exact.c',
)

kernel_flags = [
  '-ffp-contract=off',  # the error-free sums need each operation rounded as written
  '-fno-strict-aliasing',  # doubles are read as keys, and a ranking reuses its keys' memory
] + cc.get_supported_arguments('-fopenmp-simd')  # a vectorising hint; OpenMP itself is not used

# The same sources for each instruction set. nr_port/stats/_kernels.py picks one at run time.
instruction_sets = {'_portable': []}
if host_machine.cpu_family() == 'x86_64'
  instruction_sets += {'_avx2': ['-mavx2', '-mfma', '-mbmi', '-mbmi2']}
endif

foreach name, flags : instruction_sets
  py.extension_module(
    name,
    kernel_sources,
    c_args: kernel_flags + flags + ['-DMODULE_NAME=' + name],
    dependencies: cc.find_library('m', required: false),
    install: true,
    subdir: 'nr_port/stats',
  )
endforeach
