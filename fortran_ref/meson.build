fortran = meson.get_compiler('fortran')

reference_sources = files(
  'betacf.f90', 'betai.f90', 'c_interface.f90', 'c_model.f90', 'crank.f90', 'erfcc.f90',
  'gammln.f90', 'kendl1.f90', 'kendl2.f90', 'ks2d1s.f90', 'ks2d2s.f90', 'ks2d_tail.f90',
  'largest_gap.f90', 'model.f90', 'normal_tail.f90', 'off_zero.f90', 'pearsn.f90', 'probks.f90',
  'quadct.f90', 'quadvl.f90', 'sort2.f90', 'spear.f90', 'status.f90', 'student_tail.f90',
  'tau_test.f90',
)

reference_flags = fortran.get_supported_arguments(
  '-std=f2018',
  '-ffp-contract=off',  # a fused multiply-add rounds once where the book rounds twice
  '-fno-tree-vectorize',  # vector versions of exp and log give other bits
  '-frecursive',  # no static locals, so that threads can share the library
  '-Wno-compare-reals',  # a tie is exact equality
)

foreach precision : ['single', 'double']
  shared_module(
    'reference-' + precision,
    reference_sources + files('precision' / precision + '.f90'),
    fortran_args: reference_flags,
    name_prefix: '',
    name_suffix: 'so',
    install: true,
    install_dir: py.get_install_dir() / 'nr_port/fortran',
  )
endforeach
