if not build_tests
  subdir_done()
endif

add_languages('c', native: false)

# Tests spend their time in the library, and are slow to optimise.
quick_build = ['optimization=0']
doctest_main = static_library('doctest-main', 'main.cpp', override_options: quick_build, build_by_default: false)

unit_tests = executable('unit-tests', unit_test_sources, 'limits_test.cpp', 'runaway_test.cpp',
  link_with: doctest_main,
  dependencies: [internal_dep, rapidcheck],
  override_options: quick_build,
  build_by_default: false,
)
test('unit', unit_tests, timeout: 600)

# These use the shared library, so they also show that it exports all of the interface.
library_tests = executable('library-tests',
  'expression_test.cpp', 'function_test.cpp', 'rapidjson_test.cpp', 'stream_test.cpp', 'value_test.cpp',
  'builder_test.cpp', 'fibre_test.cpp', 'host_test.cpp', 'thread_end_test.cpp', 'import_test.cpp', tools_test_sources,
  include_directories: source_root,
  link_with: doctest_main,
  dependencies: [shared_dep, rapidjson],
  # RapidJSON 1.1.0 adds to a null pointer whenever one of its stacks is first used.
  cpp_args: '-fno-sanitize=pointer-overflow',
  override_options: quick_build,
  build_by_default: false,
)
test('library', library_tests, timeout: 300)

exit_test = executable('exit-test', 'exit_test.cpp',
  include_directories: source_root,
  dependencies: shared_dep,
  override_options: quick_build,
  build_by_default: false,
)
test('exit', exit_test)
test('exit-cold', exit_test, args: 'cold')

c_test = executable('c-test', 'c_test.c',
  dependencies: shared_dep,
  override_options: ['c_std=c99'],
  build_by_default: false,
)
test('c', c_test, timeout: 120)

# `./dev races` builds this one alone under ThreadSanitizer.
threads_test = executable('threads-test', 'threads_test.cpp',
  link_with: doctest_main,
  dependencies: jsonata_dep,
  override_options: quick_build,
  build_by_default: false,
)
test('threads', threads_test, timeout: 300)

test('exports', system_python,
  args: [files('exports_test.py'), shared_library_target, meson.project_source_root() / 'engine/include/jsonata'],
)

test('library-docs', system_python,
  args: [
    files('docs_test.py'), meson.project_source_root(), shared_library_target,
    '--cc', ' '.join(meson.get_compiler('c').cmd_array()),
    '--cxx', ' '.join(compiler.cmd_array()),
    '--sanitize', get_option('b_sanitize'),
  ],
  timeout: 600,
)
