runtime_sources += files(
  'heap.c',
  'heap_check.c',
  'local_references.c',
  'mark.c',
  'references.c',
  'roots.c',
  'space.c',
)
