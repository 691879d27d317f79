# The flags are those of nr_port/stats/kernels, since a number must be rounded just once.
py.extension_module(
  '_scan',
  files('module.c', 'numbers.c', 'split.c'),
  c_args: kernel_flags + ['-DPY_SSIZE_T_CLEAN'],
  dependencies: cc.find_library('m', required: false),
  link_args: link_flags,
  limited_api: '3.11',
  install: true,
  subdir: 'nr_port/tables',
)
