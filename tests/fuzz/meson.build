fuzz_targets = files('files.c', 'job.c', 'lpd.c', 'targets.c', 'usbip.c')

replay = executable('replay', 'replay.c', fuzz_targets, dependencies: [platen_dep, cmocka])
test('fuzz-findings', replay, suite: 'unit', workdir: root, timeout: 300)

if get_option('fuzz')
  executable('fuzzer', 'fuzzer.c', fuzz_targets, dependencies: platen_dep, link_args: '-fsanitize=fuzzer')
endif
