subdir('pictures')
library_sources += files(
  'aggregates.cpp',
  'arrays.cpp',
  'byte_arrays.cpp',
  'data.cpp',
  'dates.cpp',
  'formats.cpp',
  'higher_order.cpp',
  'interpolation.cpp',
  'literals.cpp',
  'logic.cpp',
  'numbers.cpp',
  'objects.cpp',
  'rounding.cpp',
  'table.cpp',
)
unit_test_sources += files('rounding_test.cpp')
