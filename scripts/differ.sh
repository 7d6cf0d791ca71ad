# shellcheck shell=bash
# ./dev differ and differ-sanitized, and the engine with tiny thresholds that test-tiny tests too.
: "${root:?}" "${build_packages:?}" "${test_packages:?}" "${node_packages:?}"

answering=conformance/differ/jsonata-answer

# build_tiny TARGETS: see engine/value/threshold.hpp.
build_tiny() {
  need "${build_packages[@]}" "${test_packages[@]}"
  set_up build-tiny -Doptimization=1 -Db_ndebug=false -Dcpp_args=-DJSONATA_TINY_THRESHOLDS -Dtests=enabled
  build build-tiny "$@"
}

# command_test-tiny [SUITES]
command_test-tiny() {
  build_tiny conformance/jsonata-conformance
  "$root/build-tiny/conformance/jsonata-conformance" "$root/conformance/cases" "$@"
}

# run_differ FOLDERS [ARGS]: FOLDERS are the builds to compare with the reference, parted by spaces.
run_differ() {
  local folder engines=()
  for folder in $1; do engines+=(--engine "$root/$folder/$answering"); done
  need "${node_packages[@]}"
  need_from_npm jsonata --omit=dev
  launch node "$root/conformance/differ/main.mjs" "${engines[@]}" "${@:2}"
}

command_differ() {
  build_tiny "$answering"
  configure build
  build build "$answering"
  run_differ "build build-tiny" "$@"
}

# Generated expressions reach far more ways of failing than the cases or a fuzzer's mutations do.
command_differ-sanitized() {
  build_instrumented "$answering"
  run_differ build-sanitize "$@"
}
