# shellcheck shell=bash
# ./dev sanitize, differ-sanitized and fuzz, which share one build folder: Clang's, with AddressSanitizer,
# UndefinedBehaviorSanitizer and libFuzzer's coverage.
: "${root:?}" "${build_packages:?}" "${test_packages:?}"

instrumented=$root/build-sanitize

# build_instrumented TARGETS: also builds the fuzzers, and writes their seeds.
build_instrumented() {
  local clang
  clang=$(clang_version)
  need "${build_packages[@]}" "${test_packages[@]}" "clang-$clang" "libclang-rt-$clang-dev" "llvm-$clang"
  CC=clang-$clang CXX=clang++-$clang set_up build-sanitize -Db_sanitize=address,undefined -Db_lundef=false \
    -Doptimization=1 -Db_ndebug=false -Dtests=enabled \
    -Dcpp_args='-gline-tables-only -fsanitize=fuzzer-no-link -fno-sanitize-recover=all'
  build build-sanitize fuzzers "$@"
  python3 "$root/fuzz/seeds.py" "$instrumented/seeds"
  export UBSAN_OPTIONS=print_stacktrace=1
}

# A sanitizer's fixed layout can clash with a kernel that randomises addresses widely.
launch() {
  if setarch --addr-no-randomize true 2>/dev/null; then setarch --addr-no-randomize "$@"; else "$@"; fi
}

fuzz_targets() { basename --multiple "$instrumented"/seeds/*/; }

# command_sanitize [ARGS]: each of ARGS is for one more run of the conformance runner, split at spaces.
command_sanitize() {
  local runner=conformance/jsonata-conformance target run arguments
  build_instrumented api/tests/{unit-tests,library-tests,exit-test,c-test} cli/{pipeline-tests,jsonata-cpp} "$runner"
  launch meson test -C "$instrumented" --no-rebuild --print-errorlogs unit library exit exit-cold c pipeline command cases
  for run; do
    read -ra arguments <<<"$run"
    launch "$instrumented/$runner" "${arguments[@]}"
  done
  for target in $(fuzz_targets); do
    quietly launch "$instrumented/fuzz/$target" -runs=0 -artifact_prefix="$instrumented/" "$instrumented/seeds/$target"
    say "replayed the seeds of $target"
  done
}

# command_fuzz [SECONDS [TARGETS]]: stops at the first finding, whose input libFuzzer saves and names.
command_fuzz() {
  local seconds=${1:-600} targets=("${@:2}") target corpus
  [[ $seconds =~ ^[1-9][0-9]*$ ]] || fail "fuzz takes a number of seconds first, not $seconds"
  build_instrumented
  ((${#targets[@]} > 0)) || mapfile -t targets < <(fuzz_targets)
  for target in "${targets[@]}"; do
    [[ -d $instrumented/seeds/$target ]] || fail "there is no target $target, only: $(fuzz_targets | xargs)"
    corpus=$instrumented/corpus/$target
    mkdir -p "$corpus"
    say "fuzzing $target for $seconds s"
    # Leaks are looked for once, at the end: every entry of a cache would start a search otherwise.
    launch "$instrumented/fuzz/$target" -max_total_time="$seconds" -max_len=512 -timeout=20 -detect_leaks=0 -verbosity=0 \
      -print_final_stats=1 -dict="$instrumented/seeds/$target.dict" -artifact_prefix="$corpus-" \
      "$corpus" "$instrumented/seeds/$target"
  done
}
