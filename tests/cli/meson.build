test('render-and-check', find_program('render_check_test.sh'), args: [platen], suite: 'cli', timeout: 120)
