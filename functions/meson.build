subdir('pictures')
subdir('text')
library_sources += files(
  'aggregates.cpp',
  'arrays.cpp',
  'byte_arrays.cpp',
  'data.cpp',
  'dates.cpp',
  'encodings.cpp',
  'eval.cpp',
  'formats.cpp',
  'higher_order.cpp',
  'interpolation.cpp',
  'literals.cpp',
  'logic.cpp',
  'numbers.cpp',
  'objects.cpp',
  'patterns.cpp',
  'regexes.cpp',
  'rounding.cpp',
  'rows.cpp',
  'string_forms.cpp',
  'string_pieces.cpp',
  'string_positions.cpp',
  'strings.cpp',
  'table.cpp',
)
unit_test_sources += files('round_trip_test.cpp', 'rounding_test.cpp', 'strings_test.cpp')
