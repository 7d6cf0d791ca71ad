library_sources += files(
  'explain/call_stack.cpp', 'explain/evidence.cpp', 'explain/explainer.cpp', 'explain/ledger.cpp',
  'explain/lost_values.cpp', 'explain/recorder.cpp', 'explain/samples.cpp', 'explain/varying_shapes.cpp',
  'format/copyist.cpp', 'format/format.cpp', 'format/page.cpp',
  'lint/arguments.cpp', 'lint/hyphenated_keys.cpp', 'lint/input_routes.cpp', 'lint/keys.cpp', 'lint/lint.cpp',
  'lint/names.cpp', 'lint/quadratic.cpp',
  'subject.cpp',
)
tools_test_sources = files('tests/explain_test.cpp', 'tests/format_test.cpp', 'tests/lint_test.cpp')
