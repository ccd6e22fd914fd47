# Each NAME_test.c is a program of its own, built only by `meson test`.
foreach name : [
  'descriptor',
  'disassembler',
  'heap',
  'image',
  'machine',
  'monitor',
  'null_message',
  'opcodes',
  'parser',
  'symbol',
  'verifier',
]
  program = executable(
    name + '_test',
    name + '_test.c',
    c_args: '-DTEST_JDK="@0@"'.format(jdk),
    link_with: [interp_lib, runtime_lib, classfile_lib],
    dependencies: [base_dep, check_dep],
    build_by_default: false,
  )
  test(name, program, timeout: 300)
endforeach
