library_sources += files('arguments.cpp', 'call.cpp', 'evaluation.cpp', 'function_table.cpp', 'matcher.cpp', 'ordering.cpp', 'select.cpp')
