cmocka = dependency('cmocka')
root = meson.project_source_root()

subdir('unit')
subdir('harness')
subdir('daemon')
subdir('cli')
subdir('fuzz')
subdir('project')
