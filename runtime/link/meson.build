runtime_sources += files(
  'access.c',
  'constant.c',
  'define.c',
  'initialize.c',
  'layout.c',
  'link.c',
  'loader.c',
  'module.c',
  'registry.c',
  'resolve.c',
  'select.c',
)
