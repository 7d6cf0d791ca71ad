# shellcheck shell=bash
# ./dev playground and test-playground. Only these and the package need npm for the page.
: "${root:?}" "${build_packages:?}" "${node_packages:?}"

playground=playground/jsonata-playground

# need_for_playground MODULE [NPM_ARGS]: as need_from_npm, with the Debian packages too.
need_for_playground() {
  need "${build_packages[@]}" "${node_packages[@]}" libcpp-httplib-dev
  npm_folder=playground need_from_npm "$@"
}

build_playground() {
  configure build playground
  build build "$playground"
}

# Once the playground has been built in build/, it is among all the targets there, and its pins may change.
keep_playground_buildable() {
  ! grep -qsx "playground = enabled" "$root/build/meson-private/cmd_line.txt" || need_for_playground esbuild --omit=dev
}

command_playground() {
  # As in command_run: the program's first line must be the first on standard output.
  (
    flock 9
    need_for_playground esbuild --omit=dev
    build_playground
  ) </dev/null >&2 9<"$root/dev"
  exec "$root/build/$playground" "$@"
}

# Both halves run, even if the first fails.
command_test-playground() {
  local status=0
  need chromium:chromium fonts-dejavu-core
  need_for_playground playwright-core --include=dev
  build_playground
  npm run --silent --prefix "$root/playground" lint || status=1
  JSONATA_PLAYGROUND=$root/build/$playground \
    node --test --test-reporter=spec "$root"/playground/tests/*_test.mjs || status=1
  return "$status"
}
