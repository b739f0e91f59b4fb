test('layers', find_program('layers'), suite: 'project')
test('no-globals', find_program('no-globals'), args: core_lib, suite: 'project')
test('docs', find_program('docs'), args: platen, suite: 'project', timeout: 120)
test('install', find_program('install'), suite: 'project', timeout: 1200, priority: 100)
