#!/usr/bin/env bash
# Tests the package outside the checkout: installed from the wheel, and built by pip from the latest commit.
# usage: install_test.sh WHEEL COMMAND [SUITES]
set -euo pipefail

here=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
root=$(readlink -f "$here/../../..")
wheel=$(readlink -f "$1")
command=$(readlink -f "$2")
suites=("$root/conformance/cases")
for suite in "${@:3}"; do suites+=("$(readlink -f "$suite")"); done
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export PYTHONDONTWRITEBYTECODE=1

# environment NAME [VENV_ARGS]
environment() { /usr/bin/python3 -m venv --without-pip "${@:2}" "$1"; }
# install NAME PIP_ARGS
install() { /usr/bin/python3 -m pip --python "$1/bin/python" install --quiet --no-index "${@:2}"; }

echo "== the wheel, in a fresh environment"
environment fresh
install fresh "$wheel"
fresh/bin/python - <<'PYTHON'
import re, sys, jsonata_cpp

assert jsonata_cpp.Jsonata("$hash($uppercase(a), 'MD5') ~> $contains(/^\\w+$/)").transform('{"a": "é"}') == "true"
loaded = set(re.findall(r"/\S*lib(?:re2|icu|absl|md\.|simdjson|jsonata)\S*", open("/proc/self/maps").read()))
assert loaded and all(path.startswith(sys.prefix) for path in loaded), loaded
PYTHON
fresh/bin/python -m unittest discover --start-directory "$here" --pattern '*_test.py'
fresh/bin/python "$here/run_cases.py" "${suites[@]}"

echo "== its types, and the cluster example"
environment cluster --system-site-packages
install cluster "$wheel"
cluster/bin/python -m mypy --strict --cache-dir "$scratch/mypy" -c '
from jsonata_cpp import Jsonata
text: bytes | None = Jsonata("a").transform(b"{}")'
cluster/bin/python "$root/examples/cluster/map_files_test.py" "$command"

echo "== built by pip"
environment source --system-site-packages
# Without optimisation only to be quick.
PATH=/usr/bin:$PATH source/bin/python -m pip install --quiet --no-index --no-build-isolation \
  --config-settings setup-args=-Doptimization=0 "git+file://$root"
source/bin/python "$here/run_cases.py" "$root/conformance/cases"
