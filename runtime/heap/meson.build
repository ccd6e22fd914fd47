runtime_sources += files(
  'heap.c',
  'mark.c',
  'references.c',
  'roots.c',
  'space.c',
)
