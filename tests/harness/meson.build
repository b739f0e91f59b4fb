zbar = dependency('zbar', include_type: 'system')
find_program('ZXingReader')
readback = files('decoders.c', 'readback.c')

harness = executable(
  'harness',
  ['coverage.c', 'harness.c', 'watch.c', readback],
  c_args: strict,
  dependencies: [platen_dep, zbar],
)

job_folders = run_command(
  'sh',
  '-c',
  'cd "$0" && ls -d tests/jobs/* sims/scenarios examples/suite',
  root,
  check: false,
).stdout().split()
foreach folder : job_folders
  test(folder, harness, args: folder, suite: 'jobs', workdir: root, timeout: 900)
endforeach
test(
  'command-coverage',
  harness,
  args: ['--coverage', 'all', job_folders],
  suite: 'jobs',
  workdir: root,
  timeout: 900,
)
