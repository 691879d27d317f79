fortran = meson.get_compiler('fortran')

# Every file here. Reading each makes Meson list them anew after an edit, such as a new `use`.
reference_sources = files(run_command(
  py, '-c', 'import glob, sys; print(*sorted(glob.glob("*.f90", root_dir=sys.argv[1])))',
  meson.current_source_dir(), check: true,
).stdout().split())
foreach source : reference_sources
  import('fs').read(source)
endforeach

# These come after the user's FFLAGS, and so override them.
reference_flags = fortran.get_supported_arguments(
  '-std=f2018',
  '-fno-fast-math', '-fprotect-parens',  # the order of the operations is the book's
  '-ffp-contract=off',  # a fused multiply-add rounds once where the book rounds twice
  '-fno-tree-vectorize',  # vector versions of exp and log give other bits
  '-frecursive',  # no static locals, so that threads can share the library
  '-Wno-compare-reals',  # a tie is exact equality
)

# Meson tries each flag beside others that flang refuses, and so finds none supported.
if fortran.get_id() == 'llvm-flang'
  reference_flags += ['-std=f2018', '-fno-fast-math', '-ffp-contract=off']
endif

# Linked with fast-math, a library makes the whole process flush small numbers to zero.
reference_link_flags = fortran.get_supported_link_arguments(
  '-fno-fast-math', '-fno-unsafe-math-optimizations', '-O2',
)

# Elsewhere the port and the Fortran share the process's one C library.
exp_and_log = []
if host_machine.system() == 'windows'
  exp_and_log = custom_target(
    input: 'ucrt_math.def',
    output: 'libucrt_math.a',
    command: [find_program('dlltool'), '--input-def', '@INPUT@', '--output-lib', '@OUTPUT@'],
  )
endif

foreach precision : ['single', 'double']
  shared_module(
    'reference-' + precision,
    reference_sources + files('precision' / precision + '.f90'),
    fortran_args: reference_flags,
    link_args: reference_link_flags,
    link_with: exp_and_log,
    name_prefix: '',
    name_suffix: 'so',
    install: true,
    install_dir: py.get_install_dir() / 'nr_port/fortran',
  )
endforeach
