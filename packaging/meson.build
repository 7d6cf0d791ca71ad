# The shared library, and what `meson install` gives beside the libraries and the command.
major_version = meson.project_version().split('.')[0]

shared_library_target = shared_library('jsonata-cpp',
  link_whole: static_library_target,
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  link_depends: 'exports.map',
  version: meson.project_version(),
  soversion: major_version,
  install: true,
)
shared_dep = declare_dependency(link_with: shared_library_target, include_directories: public_headers, dependencies: threads)

install_subdir(meson.project_source_root() / 'engine/include/jsonata', install_dir: get_option('includedir'))

# Named as libraries, not as packages, so that users of the shared library need no dependency's headers.
static_link_flags = (simdjson.found() ? ['-lsimdjson'] : []) + [
  '-lre2', '-licui18n', '-licuuc', '-licudata', '-lmd', '-lstdc++', '-lm', '-pthread',
]

import('pkgconfig').generate(
  name: 'jsonata-cpp',
  description: 'JSONata query and transformation engine, for C++20 and C',
  libraries: ['-L${libdir}', '-ljsonata-cpp'],
  libraries_private: static_link_flags,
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
