node_program = find_program('node')
node_headers = []
foreach package : ['node-addon-api', 'node-api-headers']
  folder = run_command(node_program, '-p', 'path.resolve(require(process.argv[1]).include_dir)',
    meson.project_source_root() / 'node_modules' / package, check: true,
  ).stdout().strip()
  node_headers += ['-isystem', folder]
endforeach

shared_module('jsonata',
  'native/addon.cpp', 'native/outbox.cpp', 'native/read_values.cpp', 'native/task.cpp',
  name_prefix: '',
  name_suffix: 'node',
  include_directories: source_root,
  dependencies: [jsonata_dep, dependency('boost', modules: 'context', include_type: 'system')],
  cpp_args: [
    node_headers, '-DNAPI_VERSION=8', '-DNAPI_CPP_EXCEPTIONS', '-DNODE_ADDON_API_DISABLE_DEPRECATED',
    # Otherwise a worker thread that is terminated within a call would end the process.
    '-DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
  ],
  gnu_symbol_visibility: 'inlineshidden',
  link_args: private_library,
  build_by_default: get_option('package_only'),
)
