library_sources += files('error.cpp', 'expression.cpp', 'host_function.cpp', 'run.cpp', 'stream.cpp', 'value.cpp', 'workspace.cpp')

static_library_target = static_library('jsonata-cpp', library_sources,
  include_directories: [source_root, public_headers],
  dependencies: library_dependencies,
  cpp_args: ['-DJSONATA_VERSION="@0@"'.format(meson.project_version()), '-DJSONATA_SIMDJSON=@0@'.format(simdjson.found().to_int())],
  gnu_symbol_visibility: 'inlineshidden',
  pic: true,
)

# For programs on the public API.
jsonata_dep = declare_dependency(link_with: static_library_target, include_directories: public_headers, dependencies: threads)
# For the project's own tests, which also see the internal headers.
internal_dep = declare_dependency(include_directories: source_root, dependencies: [jsonata_dep, library_dependencies])

if build_tests
  unit_tests = executable('unit-tests', 'test_main.cpp', unit_test_sources,
    dependencies: [internal_dep, rapidcheck],
    override_options: ['optimization=0'],
    build_by_default: false,
  )
  test('unit', unit_tests, timeout: 600)
endif
