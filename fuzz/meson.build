# For `./dev fuzz` and `./dev sanitize`, whose build folder has the flags that instrument the library.
fuzz_entry = static_library('fuzz-entry', 'entry.cpp', dependencies: internal_dep, build_by_default: false)
fuzzers = []
foreach name : ['evaluation', 'expressions', 'literals', 'pictures', 'regexes', 'signatures', 'streams']
  fuzzers += executable(name, name + '.cpp',
    dependencies: [command_dep, internal_dep],
    link_whole: fuzz_entry,
    link_args: '-fsanitize=fuzzer',
    override_options: ['optimization=0'],
    build_by_default: false,
  )
endforeach
alias_target('fuzzers', fuzzers)
