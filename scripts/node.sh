# shellcheck shell=bash
# ./dev npm-package and test-node.
: "${root:?}" "${build_packages:?}" "${node_packages:?}" "${addon_packages:?}"

# Installs the headers that the addon is built with.
need_addon_headers() {
  need "${node_packages[@]}" "${addon_packages[@]}"
  [[ ! $root/node_modules/.package-lock.json -nt $root/package-lock.json ]] || return 0
  say "installing Node-API's headers from npm into node_modules/"
  quietly npm ci --prefix "$root" --include=dev --ignore-scripts --no-audit --no-fund
}

# Makes the checkout itself the package, as the benchmark wants it.
build_addon() {
  need "${build_packages[@]}"
  need_addon_headers
  configure build node
  build build bindings/node/jsonata.node
  install -D "$root/build/bindings/node/jsonata.node" "$root/bindings/node/addon/jsonata.node"
}

# Prints the path of a tarball that holds the built addon and its libraries.
command_npm-package() {
  local stage=$root/build/npm-package name
  build_addon
  rm -rf "$stage"
  mkdir -p "$stage"
  (cd "$root" && cp -r --parents package.json LICENSE bindings/node/lib bindings/node/addon/jsonata.node "$stage")
  cp "$root/docs/node.md" "$stage/README.md"
  "$root/packaging/bundle_libraries.py" "$stage/bindings/node/addon/jsonata.node"
  cd "$stage" || return
  npm pkg delete scripts devDependencies >&2
  name=$(npm pack --silent)
  echo "$stage/$name"
}

# command_test-node [SUITES]
command_test-node() {
  local tarball
  need git:git
  tarball=$(command_npm-package)
  need_from_npm typescript --include=dev
  "$root/bindings/node/tests/install_test.sh" "$tarball" "$@"
}
