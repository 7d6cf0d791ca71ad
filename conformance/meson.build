conformance_runner = executable('jsonata-conformance',
  'case.cpp', 'corrections.cpp', 'files.cpp', 'json_suite.cpp', 'junit.cpp', 'main.cpp', 'outcome.cpp', 'run_case.cpp',
  dependencies: [internal_dep, cli11],
  # Its time is spent in the library.
  override_options: ['optimization=0'],
  build_by_default: build_tests,
)

if build_tests
  test('cases', conformance_runner, args: [meson.current_source_dir() / 'cases'], timeout: 600)
  test('runner', find_program('runner_test.py'), args: [conformance_runner], timeout: 120)
  test('docs', find_program('doc_examples.py'),
    args: [
      '--runner', conformance_runner, '--command', command,
      meson.project_source_root() / 'README.md', meson.project_source_root() / 'docs',
    ],
    timeout: 600,
  )
endif
subdir('differ')
subdir('tools')
