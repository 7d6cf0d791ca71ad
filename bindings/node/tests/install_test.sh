#!/usr/bin/env bash
# Tests the package outside the checkout: installed from the tarball, and built by npm from the latest commit.
# usage: install_test.sh TARBALL [SUITES]
set -euo pipefail

here=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
root=$(readlink -f "$here/../../..")
tools=$root/third_party/npm/node_modules
tarball=$(readlink -f "$1")
suites=("$root/conformance/cases")
for suite in "${@:2}"; do suites+=("$(readlink -f "$suite")"); done
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export JSONATA_CHECKOUT=$root

# project NAME: makes a folder with the tests, and goes there.
project() {
  cp -r "$here" "$scratch/$1"
  cd "$scratch/$1"
  echo '{}' >package.json
}
install() { npm install --no-audit --no-fund --loglevel=error "$@" >/dev/null; }
# run_tests NODE
run_tests() {
  "$1" --version
  "$1" --expose-gc --test --test-reporter=dot ./*_test.mjs
  "$1" run_cases.mjs "${suites[@]}"
  "$1" node-red/flow.mjs
}

echo "== the tarball"
project packed
install --ignore-scripts "$tarball"
npm ci --prefix node-red --ignore-scripts --no-audit --no-fund --loglevel=error >/dev/null
node --eval '
require("jsonata-cpp");
const maps = fs.readFileSync("/proc/self/maps", "utf8");
const loaded = maps.match(/\/\S*lib(re2|absl|md\.|boost|jsonata)\S*/g);
assert(loaded.every((file) => file.startsWith(process.cwd())), String(loaded));'
run_tests node

echo "== its types"
ln -s "$tools/jsonata" "$tools/@types" node_modules/
"$tools/.bin/tsc" --strict --noEmit --skipLibCheck --module nodenext --target es2022 types.mts

echo "== the newest Node.js"
if command -v micromamba >/dev/null; then
  micromamba create --quiet --yes --prefix "$scratch/newest" --override-channels --channel conda-forge nodejs
  run_tests "$scratch/newest/bin/node"
else
  echo "not tested: that needs micromamba"
fi

echo "== built by npm"
project source
# Without optimisation only to be quick.
MESON_OPTIONS="${MESON_OPTIONS:-} -Doptimization=0" install "git+file://$root"
node run_cases.mjs "$root/conformance/cases"
