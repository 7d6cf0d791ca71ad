if not google_benchmark.found()
  subdir_done()
endif

library_benchmark = executable('library-benchmark', 'library_benchmark.cpp', 'allocation_count.cpp',
  dependencies: [jsonata_dep, rapidjson, google_benchmark],
  cpp_args: '-DWORKLOADS="@0@"'.format(meson.current_source_dir() / 'workloads'),
)

# What `./dev bench` builds beside the command.
bench_programs = [
  executable('stopwatch', 'stopwatch.cpp'),
  executable('empty', 'empty.cpp'),
  executable('calls', 'calls.cpp', dependencies: jsonata_dep),
  executable('stopping', 'stopping.cpp', dependencies: [jsonata_dep, compiler.find_library('dl', required: false)]),
  executable('switches', 'switches.cpp', dependencies: command_dep),
]
if simdjson.found()
  bench_programs += executable('bare-parse', 'bare_parse.cpp', dependencies: simdjson)
endif
alias_target('bench-programs', bench_programs)
