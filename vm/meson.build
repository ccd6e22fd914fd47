multiarch = run_command(cc.cmd_array(), '-print-multiarch', check: false).stdout().strip()
configure_file(
  output: 'config.h',
  configuration: {
    'SYNCVM_VERSION': '"@0@"'.format(meson.project_version()),
    'BUILD_JDK': '"@0@"'.format(jdk),
    'MULTIARCH': '"@0@"'.format(multiarch),
  },
)

vm_sources = files(
  'boot.c',
  'call_method.c',
  'class_path.c',
  'fault.c',
  'input.c',
  'invocation.c',
  'jdk.c',
  'launcher.c',
  'main_class.c',
  'option_table.c',
  'options.c',
  'properties.c',
)
