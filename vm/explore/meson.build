vm_sources += files(
  'control.c',
  'failure.c',
  'interleaving.c',
  'replay.c',
  'rewind.c',
  'schedule.c',
  'schedule_file.c',
  'search.c',
  'stepper.c',
  'strategy.c',
  'warm_up.c',
  'workers.c',
)
subdir('sharing')
