# shellcheck shell=bash
# ./dev test-releases: what was written against a release still works. packaging/releases/README.md has the details.
: "${root:?}" "${build_packages:?}" "${test_packages:?}"

# unpack_release RECORD FOLDER: the release's headers and tests, with our corrections.
unpack_release() {
  local commit correction
  commit=$(<"$1/commit")
  git -C "$root" cat-file -e "$commit" || fail "the test needs commit $commit, which a shallow clone may lack"
  rm -rf "$2"
  mkdir -p "$2"
  git -C "$root" archive "$commit" | tar -x -C "$2"
  for correction in "$1"/*.patch; do
    [[ ! -f $correction ]] || patch --quiet --fuzz=0 --strip=1 --directory="$2" <"$correction"
  done
}

# The symbols of a release, with their versions, that today's library lacks.
lost_symbols() {
  nm --dynamic --defined-only "$root/build/packaging/libjsonata-cpp.so.1" | cut -d ' ' -f 3 | LC_ALL=C sort |
    LC_ALL=C comm -23 "$1/symbols.txt" -
}

# test_release RECORD
test_release() {
  local folder=$root/build-releases/${1##*/} ccache lost source objects=()
  local link=(-pthread "$root/build/packaging/libjsonata-cpp.so.1" "-Wl,-rpath,$root/build/packaging")
  say "testing against ${1##*/}"
  unpack_release "$1" "$folder"
  cd "$folder" || return

  lost=$(lost_symbols "$1")
  [[ -z $lost ]] || fail "the shared library no longer exports: $(c++filt <<<"$lost")"

  ccache=$(command -v ccache) || true
  while read -r source; do
    ${ccache:+"$ccache"} c++ -std=c++20 -w -I. -Iengine/include -c "$source" -o "$source.o"
    objects+=("$source.o")
  done <"$1/library_tests.txt"
  c++ "${objects[@]}" "${link[@]}" -o library-tests
  quietly ./library-tests
  cc -std=c99 -Iengine/include api/tests/c_test.c "${link[@]}" -o c-test
  quietly ./c-test
  JSONATA_CPP=$root/build/cli/jsonata-cpp quietly /usr/bin/python3 -B -m unittest discover --start-directory cli/tests
}

command_test-releases() {
  local record
  need "${build_packages[@]}" "${test_packages[@]}" git:git patch:patch
  configure build
  build build all
  for record in "$root"/packaging/releases/*/; do test_release "${record%/}"; done
}
