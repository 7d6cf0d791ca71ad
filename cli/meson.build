# Everything but the command line itself, so that tests and fuzzers can drive it on bytes in memory.
command_library = static_library('command',
  'input/buffer.cpp', 'input/decoding.cpp', 'input/file.cpp', 'input/gzip.cpp', 'input/peekable.cpp',
  'input/reader.cpp', 'input/source.cpp',
  'output/colour.cpp', 'output/dress.cpp', 'output/output.cpp', 'output/permissions.cpp', 'output/replacement.cpp',
  'platform.cpp',
  'report/bad_input.cpp', 'report/explanation.cpp', 'report/failures.cpp', 'report/look_alikes.cpp',
  'report/position.cpp', 'report/printable.cpp', 'report/report.cpp', 'report/reporter.cpp', 'report/shell_hint.cpp',
  'report/texts.cpp',
  'stream/cuts.cpp', 'stream/delivery.cpp', 'stream/file_pool.cpp', 'stream/inputs.cpp', 'stream/item_cuts.cpp',
  'stream/mapper.cpp', 'stream/mapping.cpp', 'stream/pipeline.cpp', 'stream/recovery.cpp', 'stream/splitter.cpp',
  'stream/threads.cpp',
  include_directories: [source_root, public_headers],
  dependencies: [icu_common.partial_dependency(compile_args: true, includes: true), threads, zlib],
)
command_dep = declare_dependency(link_with: command_library, include_directories: source_root, dependencies: jsonata_dep)

# Start-up is mostly the loader's work, which static archives and a fixed address spare it.
sanitizer = get_option('b_sanitize')
command = executable('jsonata-cpp',
  'argument_parser.cpp', 'checking.cpp', 'command.cpp', 'main.cpp', 'memory_watch.cpp', 'options.cpp',
  'program.cpp', 'progress.cpp', 'slurp.cpp',
  dependencies: [static_archives, command_dep, cli11],
  link_args: quick_start ? compiler.get_supported_link_arguments(
    '-static-libstdc++', '-static-libgcc', '-no-pie', '-Wl,--gc-sections',
  ) : [],
  install: true,
)

install_man('share/jsonata-cpp.1')
install_data('share/jsonata-cpp.bash', rename: 'jsonata-cpp',
  install_dir: get_option('datadir') / 'bash-completion/completions',
)
# Debian's zsh searches site-functions under /usr/local, but vendor-completions under /usr.
zsh_folder = get_option('prefix') == '/usr' ? 'vendor-completions' : 'site-functions'
install_data('share/_jsonata-cpp', install_dir: get_option('datadir') / 'zsh' / zsh_folder)

if build_tests
  pipeline_tests = executable('pipeline-tests', 'stream/pipeline_test.cpp',
    link_with: doctest_main,
    dependencies: command_dep,
    override_options: ['optimization=0'],
    build_by_default: false,
  )
  test('pipeline', pipeline_tests, timeout: 600)
  test('command', system_python,
    args: ['-B', '-m', 'unittest', 'discover', '--start-directory', meson.current_source_dir() / 'tests'],
    env: {
      'JSONATA_CPP': command.full_path(),
      'JSONATA_SANITIZER': sanitizer,
      'JSONATA_PORTABLE': portable.to_string(),
      'JSONATA_ON_DEMAND': simdjson_soname,
    },
    depends: command,
    timeout: 900,
  )
endif
