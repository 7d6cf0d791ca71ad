library_sources += files(
  'assembly.cpp',
  'base64.cpp',
  'digits.cpp',
  'letter_case.cpp',
  'matches.cpp',
  'passes.cpp',
  'replacement.cpp',
)
