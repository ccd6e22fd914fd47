vm_sources += files(
  'clocks.c',
  'code_kind.c',
  'landmarks.c',
  'lazy_fields.c',
  'points.c',
  'race.c',
  'races.c',
  'reach.c',
  'shadow.c',
  'vector_clock.c',
  'version1.c',
)
