vm_sources += files(
  'code_kind.c',
  'points.c',
  'races.c',
  'shadow.c',
)
