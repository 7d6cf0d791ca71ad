# The shared library, and what `meson install` gives beside the libraries and the command.
major_version = meson.project_version().split('.')[0]

exports = host_machine.system() == 'darwin' ? [] : ['-Wl,--version-script=' + meson.current_source_dir() / 'exports.map']
shared_library_target = shared_library('jsonata-cpp',
  link_whole: static_library_target,
  # Unloading it would lose the caches of every thread that has used it.
  link_args: [exports, compiler.get_supported_link_arguments('-Wl,-z,nodelete')],
  link_depends: 'exports.map',
  version: meson.project_version(),
  soversion: major_version,
  install: true,
)
shared_dep = declare_dependency(link_with: shared_library_target, include_directories: public_headers, dependencies: threads)

install_subdir(meson.project_source_root() / 'engine/include/jsonata', install_dir: get_option('includedir'))

# Named as libraries, not as packages, so that users of the shared library need no dependency's headers.
pkg_config_folders = get_option('pkg_config_path')
foreach package : [re2, icu, absl_time, libmd]
  pkg_config_folders += package.get_variable(pkgconfig: 'pcfiledir', default_value: '')
endforeach
static_link_flags = run_command(find_program('pkg-config', 'pkgconf'), '--static', '--libs', linked_packages.keys(),
  env: {'PKG_CONFIG_PATH': ':'.join(pkg_config_folders)},
  check: true,
).stdout().split()
uses_libcxx = compiler.get_define('_LIBCPP_VERSION', prefix: '#include <version>') != ''
static_link_flags += (simdjson.found() ? ['-lsimdjson'] : []) + (dl.found() ? ['-ldl'] : [])
static_link_flags += [uses_libcxx ? '-lc++' : '-lstdc++', '-lm', '-pthread']

# As one string, since Meson would drop a flag that comes twice, such as --push-state.
import('pkgconfig').generate(
  name: 'jsonata-cpp',
  description: 'JSONata query and transformation engine, for C++20 and C',
  libraries: ['-L${libdir}', '-ljsonata-cpp'],
  libraries_private: ' '.join(static_link_flags),
)

cmake_folder = get_option('libdir') / 'cmake/jsonata-cpp'
configure_file(
  input: 'jsonata-cpp-config.cmake.in',
  output: 'jsonata-cpp-config.cmake',
  configuration: {
    'CMAKE_FOLDER': get_option('prefix') / cmake_folder,
    'INCLUDE_FOLDER': get_option('prefix') / get_option('includedir'),
    'MAJOR_VERSION': major_version,
    'STATIC_LINK_FLAGS': ';'.join(static_link_flags),
  },
  install_dir: cmake_folder,
)
configure_file(
  input: 'jsonata-cpp-config-version.cmake.in',
  output: 'jsonata-cpp-config-version.cmake',
  configuration: {'VERSION': meson.project_version()},
  install_dir: cmake_folder,
)

# `./dev test-install` builds these outside the checkout. They are targets here so that the lint knows their flags.
if build_tests
  add_languages('c', native: false)
  foreach language : ['c', 'cpp']
    executable('consumer-' + language, 'consumer/main.' + language, dependencies: shared_dep, build_by_default: false)
  endforeach
endif
