# syncvm-junit.jar, which is built only where JUnit 4 and 5 are installed.
junit_class_path = []
junit_missing = []
foreach name : [
  'apiguardian-api',
  'junit-jupiter-api',
  'junit-platform-commons',
  'junit-platform-engine',
  'junit-platform-launcher',
  'junit4',
  'opentest4j',
]
  junit_class_path += '/usr/share/java' / name + '.jar'
  if not fs.exists(junit_class_path[-1])
    junit_missing += name
  endif
endforeach

if junit_missing.length() > 0 or not fs.exists(jdk / 'bin' / 'javac')
  message('syncvm-junit.jar is left out: it needs javac, and JUnit in /usr/share/java (Debian: junit4 junit5).')
  subdir_done()
endif

junit_repository = get_option('datadir') / 'maven-repo' / 'syncvm' / 'syncvm-junit' / meson.project_version()
junit_name = 'syncvm-junit-' + meson.project_version()
junit_pom = configure_file(
  input: 'pom.xml',
  output: junit_name + '.pom',
  configuration: {'VERSION': meson.project_version()},
  install_dir: junit_repository,
)
custom_target(
  input: files(
    'syncvm/junit/Child.java',
    'syncvm/junit/ClassPath.java',
    'syncvm/junit/Explore.java',
    'syncvm/junit/ExploreExtension.java',
    'syncvm/junit/ExploreRule.java',
    'syncvm/junit/Search.java',
  ),
  output: ['syncvm-junit.jar', junit_name + '.jar'],
  command: [find_program('make-jar'), jdk, ':'.join(junit_class_path), junit_pom, '@OUTPUT@', '@INPUT@'],
  install: true,
  install_dir: [get_option('datadir') / 'java', junit_repository],
  install_mode: 'rw-r--r--',
)
