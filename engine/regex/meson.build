library_sources += files(
  'cache.cpp',
  'character_set.cpp',
  'empty_loops.cpp',
  'icu_engine.cpp',
  'icu_text.cpp',
  'look_behind.cpp',
  'parse.cpp',
  'pattern.cpp',
  're2_engine.cpp',
  're2_syntax.cpp',
  'regex.cpp',
  'scanner.cpp',
  'scanner_compile.cpp',
  'surrogate_halves.cpp',
  'translate.cpp',
)
unit_test_sources += files('regex_test.cpp')
