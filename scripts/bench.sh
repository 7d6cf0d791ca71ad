# shellcheck shell=bash
# ./dev bench and bench-library.
: "${root:?}" "${build_packages:?}" "${benchmark_packages:?}" "${node_packages:?}"

# Builds the first release from history, as it would build itself, and today's bench/calls.cpp against it.
build_baseline() {
  local source=$root/build-baseline/source
  if [[ ! -f $root/build-baseline/build.ninja ]]; then
    need git:git
    rm -rf "$source"
    mkdir -p "$source"
    git -C "$root" archive "$(<"$root/packaging/releases/1.0.0/commit")" | tar -x -C "$source"
    ln -s ../../bench/calls.cpp "$source"
    echo "executable('calls', 'calls.cpp', dependencies: jsonata_dep)" >>"$source/meson.build"
    quietly meson setup "$root/build-baseline" "$source" --buildtype=release -Dtests=disabled
  fi
  build build-baseline cli/jsonata-cpp calls
}

# runs_section NAME [ARGS]: whether ARGS name that section, or none. Each option has a value.
runs_section() {
  local name=$1 sections=()
  shift
  while (($# > 0)); do
    if [[ $1 != --* ]]; then sections+=("$1"); elif [[ $1 != *=* && $# -gt 1 ]]; then shift; fi
    shift
  done
  [[ ${#sections[@]} == 0 || " ${sections[*]} " == *" $name "* ]]
}

command_bench() {
  need "${build_packages[@]}" "${benchmark_packages[@]}" "${node_packages[@]}" jq:jq
  need_from_npm jsonata --omit=dev
  configure build benchmarks
  build build cli/jsonata-cpp bench-programs
  build_baseline
  if [[ " $* " == *" checks "* ]]; then
    set_up build-unchecked -Dcpp_args=-DJSONATA_UNCHECKED
    build build-unchecked cli/jsonata-cpp
  fi
  if runs_section node "$@"; then build_addon; fi
  if runs_section python "$@"; then
    need python3-venv
    python3 -m venv --clear "$root/build/bench-python"
    quietly "$root/build/bench-python/bin/pip" install --no-index "$(command_wheel)"
  fi
  node "$root/bench/run.mjs" --build "$root/build" --baseline "$root/build-baseline" \
    --unchecked "$root/build-unchecked" --python "$root/build/bench-python/bin/python" "$@"
}

command_bench-library() {
  need "${build_packages[@]}" "${benchmark_packages[@]}"
  configure build benchmarks
  build build bench/library-benchmark
  "$root/build/bench/library-benchmark" "$@"
}
