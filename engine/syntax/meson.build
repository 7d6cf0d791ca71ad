library_sources += files(
  'ancestry.cpp', 'grammar.cpp', 'hints.cpp', 'layout.cpp', 'lexer.cpp', 'parser.cpp', 'signature.cpp', 'tree.cpp',
)
