library_sources += files(
  'ancestry.cpp', 'describe.cpp', 'grammar.cpp', 'hints.cpp', 'hyphens.cpp', 'layout.cpp', 'lexer.cpp', 'parser.cpp',
  'signature.cpp', 'tree.cpp',
)
unit_test_sources += files('parser_test.cpp')
