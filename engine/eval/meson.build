library_sources += files(
  'apply.cpp', 'arguments.cpp', 'array_index.cpp', 'call.cpp', 'calls.cpp', 'closure.cpp', 'constructors.cpp',
  'control.cpp', 'evaluation.cpp', 'filter.cpp', 'function_table.cpp', 'grouping.cpp', 'join.cpp', 'matcher.cpp', 'operators.cpp',
  'ordering.cpp', 'partial.cpp', 'path.cpp', 'remembered.cpp', 'renewal.cpp', 'scope.cpp', 'select.cpp', 'selectors.cpp',
  'sorting.cpp', 'transform.cpp', 'tuple_step.cpp', 'variables.cpp',
)
