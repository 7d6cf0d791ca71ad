library_sources += files(
  'assembly.cpp',
  'base64.cpp',
  'bookmark.cpp',
  'digits.cpp',
  'letter_case.cpp',
  'matches.cpp',
  'passes.cpp',
  'replacement.cpp',
)
