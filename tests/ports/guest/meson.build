test(
  'guest',
  find_program('run'),
  args: [platen, meson.current_build_dir() / 'kernel'],
  suite: 'guest',
  priority: 10,
  timeout: 1800,
)
