classfile_sources = files(
  'attributes.c',
  'base.c',
  'constants.c',
  'descriptor.c',
  'image.c',
  'opcodes.c',
  'parser.c',
  'symbol.c',
  'verifier.c',
)
