library_sources += files(
  'arena.cpp', 'array.cpp', 'budget.cpp', 'bytes.cpp', 'clone.cpp', 'compare.cpp', 'copy.cpp', 'describe.cpp', 'error.cpp',
  'heap.cpp', 'identity.cpp', 'number.cpp', 'object.cpp', 'paged_text.cpp', 'pages.cpp', 'random.cpp', 'shape.cpp', 'stack.cpp', 'string.cpp',
  'text_buffer.cpp', 'unicode.cpp', 'value.cpp',
)
library_sources += files('declared_stack.cpp', 'per_thread.cpp', 'thread_state.cpp')
unit_test_sources += files('value_test.cpp')
