subdir('pictures')
library_sources += files(
  'aggregates.cpp',
  'arrays.cpp',
  'higher_order.cpp',
  'logic.cpp',
  'objects.cpp',
  'table.cpp',
)
