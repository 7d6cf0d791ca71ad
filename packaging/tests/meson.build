if not build_tests
  subdir_done()
endif

# The library and the command against the system that they run on.
test('zones', system_python, args: [files('zones_test.py'), command], timeout: 600)

# These read ELF files and /proc, and load the library into a Python that has no sanitizer.
if host_machine.system() != 'linux' or get_option('b_sanitize') != 'none'
  subdir_done()
endif

plugin = shared_module('plugin',
  link_whole: static_library_target,
  link_args: exports,
  build_by_default: false,
)
other_simdjson = shared_module('other-simdjson', 'other_simdjson.c', build_by_default: false)
test('loading', system_python,
  args: [
    files('loading_test.py'), shared_library_target, plugin, other_simdjson,
    (simdjson_soname != '' and not portable).to_string(),
  ],
  timeout: 300,
)

test('linking', system_python,
  args: [
    files('linking_test.py'), command, static_library_target,
    meson.project_build_root() / 'meson-private/jsonata-cpp.pc', meson.project_source_root(),
    '--cc', ' '.join(meson.get_compiler('c').cmd_array()),
    is_command_static and get_option('buildtype') == 'release' ? '--static-command' : [],
  ],
  timeout: 300,
)
