project(
  'nr-port',
  'c',
  version: '0.1.0',
  meson_version: '>=1.3',
  default_options: ['c_std=c11', 'warning_level=2'],
)

py = import('python').find_installation(pure: false)

install_subdir(
  'nr_port',
  install_dir: py.get_install_dir(),
  install_tag: 'python-runtime',
  exclude_directories: run_command(
    py, 'scripts/list_caches.py', check: true,
  ).stdout().split() + ['stats/kernels'],
)

subdir('nr_port/stats/kernels')

if add_languages('fortran', required: get_option('fortran'), native: false)
  subdir('fortran_ref')
endif

# The sources go along, for showing beside the port.
install_subdir(
  'fortran_ref',
  install_dir: py.get_install_dir() / 'nr_port/fortran/sources',
  install_tag: 'python-runtime',
  strip_directory: true,
  exclude_files: 'meson.build',
)

# The example in R is also the ready-made subject "r".
py.install_sources('examples/subject.R', subdir: 'nr_port/validation')
