# Everything but the command line itself, so that tests and fuzzers can drive it on bytes in memory.
command_library = static_library('command',
  'input/buffer.cpp', 'input/decoding.cpp', 'input/file.cpp', 'input/reader.cpp', 'input/source.cpp',
  'output/colour.cpp', 'output/output.cpp', 'output/replacement.cpp',
  'report/bad_input.cpp', 'report/position.cpp', 'report/printable.cpp', 'report/report.cpp', 'report/reporter.cpp',
  'report/shell_hint.cpp',
  'stream/cuts.cpp', 'stream/mapper.cpp', 'stream/pipeline.cpp', 'stream/splitter.cpp', 'stream/threads.cpp',
  include_directories: [source_root, public_headers],
  dependencies: [icu_common.partial_dependency(compile_args: true, includes: true), threads],
  build_by_default: false,
)
command_dep = declare_dependency(link_with: command_library, include_directories: source_root, dependencies: jsonata_dep)

command = executable('jsonata-cpp', 'command.cpp', 'main.cpp', 'options.cpp', 'program.cpp', 'progress.cpp', 'slurp.cpp',
  dependencies: [static_archives, command_dep, cli11],
  build_by_default: false,
)
