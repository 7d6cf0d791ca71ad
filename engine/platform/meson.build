library_sources += files(portable ? 'portable.cpp' : 'linux.cpp')

# Nothing links this. It is a target so that the lint knows the file's flags.
if not portable and not meson.is_subproject()
  static_library('portable-platform', 'portable.cpp', include_directories: source_root, build_by_default: false)
endif
