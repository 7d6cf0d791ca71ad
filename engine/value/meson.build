library_sources += files('budget.cpp', 'error.cpp', 'stack.cpp', 'unicode.cpp')
