runner_cli11 = dependency('CLI11', include_type: 'system')

conformance_runner = executable('jsonata-conformance',
  'case.cpp', 'corrections.cpp', 'files.cpp', 'json_suite.cpp', 'junit.cpp', 'main.cpp', 'outcome.cpp', 'run_case.cpp',
  dependencies: [internal_dep, runner_cli11],
  # Its time is spent in the library.
  override_options: ['optimization=0'],
  build_by_default: false,
)
