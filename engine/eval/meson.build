library_sources += files(
  'evaluation.cpp', 'scope.cpp',
  'calls/apply.cpp', 'calls/arguments.cpp', 'calls/call_nodes.cpp', 'calls/closure.cpp', 'calls/contract.cpp',
  'calls/function_table.cpp', 'calls/matcher.cpp', 'calls/partial.cpp',
  'nodes/constructors.cpp', 'nodes/control.cpp', 'nodes/operators.cpp', 'nodes/transform.cpp', 'nodes/variables.cpp',
  'paths/filters.cpp', 'paths/grouping.cpp', 'paths/ordering.cpp', 'paths/path.cpp', 'paths/selection.cpp',
  'paths/sorting.cpp', 'paths/tuples.cpp',
  'shortcuts/array_index.cpp', 'shortcuts/array_notes.cpp', 'shortcuts/constants.cpp', 'shortcuts/gathering.cpp',
  'shortcuts/hoisted.cpp', 'shortcuts/in_place.cpp', 'shortcuts/join.cpp', 'shortcuts/membership.cpp',
  'shortcuts/records.cpp', 'shortcuts/remembered.cpp', 'shortcuts/sort_by_keys.cpp', 'shortcuts/streamed_paths.cpp',
  'shortcuts/uniform_predicates.cpp',
)
