if not playground_httplib.found()
  subdir_done()
endif
node = find_program('node', required: get_option('playground'))
if not node.found()
  subdir_done()
endif

# This needs `npm ci` to have run in this folder, as `./dev playground` sees to.
page = custom_target('page',
  input: 'bundle.mjs',
  output: ['page.cpp', 'playground-notices.txt'],
  depfile: 'page.d',
  command: [node, '@INPUT@', '@OUTPUT@', '@DEPFILE@'],
  install: true,
  install_dir: [false, get_option('datadir') / 'doc/jsonata-cpp'],
)

# It is not given the project's root to include from, so it can use only the library's public headers.
executable('jsonata-playground',
  'server/access.cpp', 'server/deep_stack.cpp', 'server/files.cpp', 'server/main.cpp', 'server/outline.cpp',
  'server/preview.cpp', 'server/replies.cpp', 'server/run.cpp', 'server/server.cpp', 'server/session.cpp',
  'server/settings.cpp', 'server/tabs.cpp',
  link_with: static_library('page', page[0], cpp_args: compiler.get_supported_arguments('-Wno-overlength-strings')),
  dependencies: [jsonata_dep, playground_httplib],
  install: true,
)

install_man('jsonata-playground.1')
