vm_sources += files(
  'escape.c',
  'hang.c',
  'names.c',
  'narrator.c',
  'output.c',
  'reentrant.c',
  'report.c',
  'slots.c',
  'source.c',
  'steps.c',
  'stuck.c',
  'synchronizers.c',
  'thread_dump.c',
  'trace.c',
  'watch.c',
)

vm_sources += custom_target(
  input: ['page/report.html', 'page/report.css', 'page/model.js', 'page/view.js'],
  output: 'report_page.c',
  command: [find_program('page/embed'), '@INPUT@'],
  capture: true,
)
