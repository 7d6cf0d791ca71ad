library_sources += files(
  'builder.cpp', 'c.cpp', 'crossing.cpp', 'error.cpp', 'expression.cpp', 'feed.cpp', 'heartbeat.cpp',
  'host_function.cpp', 'reach.cpp', 'run.cpp', 'stack_budget.cpp', 'stream.cpp', 'value.cpp', 'view.cpp', 'workspace.cpp',
  # Last, since a call of `compile` after it would be ambiguous where many files are compiled as one.
  'earlier_releases.cpp',
)

static_library_target = static_library('jsonata-cpp', library_sources,
  include_directories: [source_root, public_headers],
  dependencies: library_dependencies,
  cpp_args: [
    '-DJSONATA_VERSION="@0@"'.format(meson.project_version()),
    simdjson_flags,
    # The host may call the library while the process exits, so no static object may have a destructor.
    compiler.get_supported_arguments('-Wexit-time-destructors'),
    # So that a program which links it statically can leave out what it does not call.
    compiler.get_supported_arguments('-ffunction-sections'),
  ],
  gnu_symbol_visibility: 'inlineshidden',
  # The shared library is made of the same objects.
  pic: true,
  # A subproject's defaults give way to the main project's settings.
  override_options: meson.is_subproject() ? ['cpp_std=c++20', 'b_ndebug=if-release'] : [],
  install: not library_only,
)

# For programs on the public API.
jsonata_dep = declare_dependency(link_with: static_library_target, include_directories: public_headers, dependencies: threads)
meson.override_dependency('jsonata-cpp', jsonata_dep)

# For the project's own tests, which also see the internal headers.
internal_dep = declare_dependency(include_directories: source_root, dependencies: [jsonata_dep, library_dependencies])
