project(
  'nr-port',
  version: files('nr_port/VERSION'),
  meson_version: '>=1.3',
  default_options: ['c_std=c11', 'warning_level=2'],
)

# Each compiled part is built if it can be. Without either, the package is plain Python.
python = import('python')

has_kernels = add_languages('c', required: get_option('kernels'), native: false)
if has_kernels
  c = meson.get_compiler('c')
  headers = python.find_installation().dependency(required: false)
  has_kernels = get_option('kernels').require(
    c.get_argument_syntax() == 'gcc' and headers.found() and c.links(
      '#include <Python.h>\nint main(void) { volatile __int128 n = 0; return (double)n; }',
      dependencies: headers.partial_dependency(compile_args: true, includes: true),
      name: 'Python.h and 128-bit integers',
    ),
    error_message: 'the kernels need a 64-bit GCC or Clang, and the headers of Python',
  ).allowed()
endif

has_fortran = add_languages('fortran', required: get_option('fortran'), native: false)

py = python.find_installation(pure: not has_kernels and not has_fortran)

install_subdir(
  'nr_port',
  install_dir: py.get_install_dir(),
  install_tag: 'python-runtime',
  exclude_directories: run_command(
    py, 'scripts/list_caches.py', check: true,
  ).stdout().split() + ['stats/kernels', 'tables/kernels'],
)

# On Windows, Python does not look along the PATH for the compiler's run-time libraries.
if host_machine.system() == 'windows'
  add_project_link_arguments('-static', language: ['c', 'fortran'])
endif

if has_kernels
  subdir('nr_port/stats/kernels')
  subdir('nr_port/tables/kernels')
endif
if has_fortran
  subdir('fortran_ref')
endif

# The sources go along, for showing beside the port.
install_subdir(
  'fortran_ref',
  install_dir: py.get_install_dir() / 'nr_port/fortran/sources',
  install_tag: 'python-runtime',
  strip_directory: true,
  exclude_files: ['meson.build', 'ucrt_math.def'],
)

# The example in R is also the ready-made subject "r".
py.install_sources('examples/subject.R', subdir: 'nr_port/validation')
