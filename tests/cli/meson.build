test('render-and-check', find_program('render_check_test.sh'), args: [platen], suite: 'cli', timeout: 120)
test('diagnostics-page', find_program(root / 'scripts/diagnostics'), args: '--check', suite: 'cli')
