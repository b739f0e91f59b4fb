cmocka = dependency('cmocka')
fs = import('fs')
root = meson.project_source_root()

foreach source : run_command('sh', '-c', 'find unit -name "*_test.c" | sort', check: false).stdout().split()
  name = fs.stem(source)
  test(name, executable(name, source, dependencies: [platen_dep, cmocka]), suite: 'unit', workdir: root, timeout: 300)
endforeach

foreach folder : ['harness', 'daemon', 'ports', 'console', 'cli', 'fuzz', 'project']
  if fs.exists(folder / 'meson.build')
    subdir(folder)
  endif
endforeach
