library_sources += files(
  'cache.cpp',
  'character_set.cpp',
  'empty_loops.cpp',
  'icu_engine.cpp',
  'icu_text.cpp',
  'parse.cpp',
  'pattern.cpp',
  're2_engine.cpp',
  'regex.cpp',
  'scanner.cpp',
  'scanner_compile.cpp',
  'translate.cpp',
)
