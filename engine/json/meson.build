library_sources += files(
  'assembler.cpp', 'item_finder.cpp', 'layouts.cpp', 'parse.cpp', 'reader.cpp', 'reader_steps.cpp',
  'record_reader.cpp', 'scalar_tokens.cpp', 'tree_builder.cpp', 'vector_tokens.cpp', 'writer.cpp',
)
if simdjson.found()
  library_sources += files('simdjson_loader.cpp')
endif
unit_test_sources += files('json_test.cpp')
