differ_engine = executable('jsonata-answer', 'answer.cpp', dependencies: internal_dep, build_by_default: false)

node = find_program('node', required: false)
if node.found()
  test('differ', node,
    args: [files('main.mjs'), '--engine', differ_engine, '--seed', '1', '--count', '20000'],
    suite: 'differ',
    timeout: 900,
  )
else
  test('differ', find_program('sh'), args: ['-c', 'echo "skipped: the reference needs node"; exit 77'], suite: 'differ')
endif
