# shellcheck shell=bash
# ./dev lint: one function a check.
: "${root:?}" "${build_packages:?}" "${test_packages:?}" "${example_packages:?}" "${benchmark_packages:?}"
: "${node_packages:?}" "${cluster_packages:?}" "${python_packages:?}"

# Lists the project's files that match the patterns, uncommitted ones included.
project_files() {
  local file
  git ls-files --cached --others --exclude-standard -- "$@" | while read -r file; do
    [[ ! -f $file ]] || echo "$file"
  done
}

# Clang 14 cannot parse the standard library that we build with, and later versions lay code out differently from
# each other: so this gives the oldest from 16 on.
clang_version() {
  local version
  for version in {16..30}; do
    if command -v "clang-tidy-$version" >/dev/null; then echo "$version" && return; fi
  done
  update_package_lists
  for version in {16..30}; do
    if apt-cache show "clang-tidy-$version" &>/dev/null; then echo "$version" && return; fi
  done
  fail "the lint needs clang-tidy 16 or later, which this system does not offer"
}

lint_layout() { project_files '*.cpp' '*.hpp' '*.c' '*.h' | xargs "clang-format-$clang" --dry-run --Werror; }

lint_shell() { project_files dev .ci/run '*.sh' '*.bash' | xargs shellcheck --external-sources; }

lint_python() { project_files '*.py' | xargs /usr/bin/python3 -m flake8 --max-line-length 120 --extend-ignore E203; }

lint_python_types() {
  project_files '*.py' '*.pyi' ':!*_test.py' ':!*/test_*.py' |
    xargs /usr/bin/python3 -m mypy --strict --cache-dir build-lint/mypy
}

lint_javascript() {
  need_from_npm eslint --include=dev && npm run --silent --prefix third_party/npm lint
}

lint_warnings() { build_for_tests build-lint; }

lint_tidy() {
  export -f quietly
  # This folder is never built. It gives the command for each file alone, which also shows a missing include.
  set_up build-lint/files -Dunity=off -Dtests=enabled -Dexamples=enabled -Dbenchmarks=enabled
  configure build-lint/files python node playground
  build build-lint/files build.ninja
  # Clang refuses this flag of GCC's before version 19.
  mkdir -p build-lint/tidy
  sed 's/ -mtls-dialect=gnu2//' build-lint/files/compile_commands.json >build-lint/tidy/compile_commands.json
  # shellcheck disable=SC2016 # The inner shell expands it.
  project_files '*.cpp' '*.c' |
    xargs -n 1 -P "${JOBS:-$(nproc)}" bash -c 'quietly "$@"' bash "clang-tidy-$clang" -p build-lint/tidy --quiet
}

command_lint() {
  local clang check began failed=() checks=("$@")
  (($# > 0)) || checks=(layout shell python python_types javascript warnings tidy)
  cd "$root" || return
  clang=$(clang_version)
  need "${build_packages[@]}" "${test_packages[@]}" "${example_packages[@]}" "${benchmark_packages[@]}" \
    "${node_packages[@]}" git:git "clang-format-$clang" "clang-tidy-$clang" shellcheck:shellcheck \
    python3-flake8 "${cluster_packages[@]}" "${python_packages[@]}"
  need_addon_headers
  set_up build-lint -Dwerror=true
  configure build-lint tests examples benchmarks
  for check in "${checks[@]}"; do
    began=$SECONDS
    "lint_$check" || failed+=("$check")
    say "checked $check in $((SECONDS - began)) s"
  done
  ((${#failed[@]} == 0)) || { say "failed: ${failed[*]}" && return 1; }
}
