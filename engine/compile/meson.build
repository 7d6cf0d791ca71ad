library_sources += files(
  'drop_unused_imports.cpp', 'find_joins.cpp', 'find_lasting_parts.cpp',
  'fold_constants.cpp', 'hints.cpp', 'hoist_invariants.cpp', 'imports.cpp', 'infer_facts.cpp', 'lowering.cpp',
  'lowering_functions.cpp', 'lowering_paths.cpp', 'lowering_shortcuts.cpp', 'parts.cpp',
  'program.cpp', 'project_input.cpp',
  'release_merged.cpp', 'remember_walks.cpp', 'resolve_variables.cpp',
)
unit_test_sources += files('optimisations_test.cpp')
