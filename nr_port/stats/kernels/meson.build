cc = meson.get_compiler('c')

module_sources = files(
  'input/columns.c', 'ranking/rank_table.c', 'ks2d/relabel.c',
  'sums/pearson.c', 'sums/pearson_matrix.c', 'sums/rank_pairs.c',
  'python/bind_blocks.c', 'python/bind_ks2d.c', 'python/bind_pearson.c', 'python/bind_ranks.c',
  'python/bind_summaries.c', 'python/bind_true_tail.c', 'python/module.c',
)

# AVX-512 only slows these, so that build shares the objects of the one for AVX2.
narrow_sources = files(
  'memory.c', 'ranking/arrange.c', 'ranking/few_values.c', 'ranking/ranking.c', 'ranking/sort.c',
  'sums/exact_sums.c', 'sums/kendall.c', 'sums/pearson_pairs.c', 'sums/shape.c', 'sums/spearman.c',
  'pvalues/shuffle.c', 'pvalues/spearman_exact.c', 'intervals/jackknife.c', 'ks2d/sweep.c',
  'ks2d/share_out.c', 'pvalues/true_tail.c',
)

# These come after the user's CFLAGS, and so override them.
kernel_flags = [
  '-fno-fast-math',  # double_double.h stops the build if it survives
  '-fno-math-errno', '-fno-trapping-math',  # these change no value, and let loops be vectorised
  '-ffp-contract=off',  # the error-free sums need each operation rounded as written
  '-fno-strict-aliasing',  # doubles are read as keys, and a ranking reuses its keys' memory
] + cc.get_supported_arguments(
  '-fopenmp-simd',  # a vectorising hint; OpenMP itself is not used
  '-Wno-psabi',  # vectors pass only between inlined functions
)

# GCC for Windows does not align the stack for the vectors that it keeps there.
if host_machine.system() == 'windows'
  kernel_flags += cc.get_supported_arguments('-Wa,-muse-unaligned-vector-move')
endif

# Linked with fast-math, a library makes the whole process flush small numbers to zero.
link_flags = cc.get_supported_link_arguments('-fno-fast-math', '-fno-unsafe-math-optimizations', '-O2')

# The same sources for each instruction set. nr_port/stats/_kernels.py picks one at run time.
instruction_sets = {'_portable': []}
if host_machine.cpu_family() == 'x86_64'
  avx2 = ['-mavx2', '-mfma', '-mbmi', '-mbmi2']
  avx512 = ['-mavx512f', '-mavx512dq', '-mavx512bw', '-mavx512vl']
  instruction_sets += {'_avx2': avx2, '_avx512': avx2 + avx512}
endif

foreach name, flags : instruction_sets
  if name != '_avx512'
    narrow = static_library(
      'narrow' + name,
      narrow_sources,
      c_args: kernel_flags + flags,
      gnu_symbol_visibility: 'hidden',
    )
  endif
  py.extension_module(
    name,
    module_sources,
    link_with: narrow,
    c_args: kernel_flags + flags + ['-DMODULE_NAME=' + name],
    dependencies: cc.find_library('m', required: false),
    link_args: link_flags,
    limited_api: '3.11',
    install: true,
    subdir: 'nr_port/stats',
  )
endforeach
