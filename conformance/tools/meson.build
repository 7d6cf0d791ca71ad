if not build_tests
  subdir_done()
endif

tools_checker = executable('jsonata-check-tools',
  'main.cpp', 'properties.cpp', '../case.cpp', '../files.cpp', '../outcome.cpp',
  dependencies: internal_dep,
  override_options: ['optimization=0'],
  build_by_default: false,
)
test('tools-on-cases', tools_checker, args: [meson.project_source_root() / 'conformance/cases'], timeout: 600)
if node.found()
  test('tools-on-generated', node, args: [files('generated.mjs'), tools_checker, '1', '1000'], timeout: 600)
endif
