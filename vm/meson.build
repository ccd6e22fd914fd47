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
  'explore/control.c',
  'explore/interleaving.c',
  'explore/points.c',
  'explore/races.c',
  'explore/rewind.c',
  'explore/schedule.c',
  'explore/search.c',
  'explore/shadow.c',
  'explore/stepper.c',
  'explore/strategy.c',
  'fault.c',
  'input.c',
  'invocation.c',
  'jdk.c',
  'launcher.c',
  'main_class.c',
  'option_table.c',
  'options.c',
  'properties.c',
  'watch/hang.c',
  'watch/names.c',
  'watch/narrator.c',
  'watch/reentrant.c',
  'watch/report.c',
  'watch/steps.c',
  'watch/thread_dump.c',
  'watch/trace.c',
  'watch/watch.c',
)

vm_sources += custom_target(
  input: ['watch/page/report.html', 'watch/page/report.css', 'watch/page/model.js', 'watch/page/view.js'],
  output: 'report_page.c',
  command: [find_program('watch/page/embed'), '@INPUT@'],
  capture: true,
)
