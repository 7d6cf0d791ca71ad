# shellcheck shell=bash
# What each of dev's commands needs, and its installation.
#
# A need is a Debian package, or COMMAND:PACKAGE where a command from anywhere will do.

# shellcheck disable=SC2034 # The scripts that source this one read them.
{
  build_packages=(g++:g++ meson:meson ninja:ninja-build pkg-config:pkg-config
    libsimdjson-dev libre2-dev libicu-dev libabsl-dev libmd-dev libcli11-dev zlib1g-dev)
  test_packages=(doctest-dev librapidcheck-dev rapidjson-dev python3 tzdata)
  example_packages=(libcpp-httplib-dev)
  cluster_packages=(python3-distributed python3-mypy)
  python_packages=(python3-dev pybind11-dev python3-mesonpy python3-packaging python3-wheel patchelf:patchelf)
  benchmark_packages=(libbenchmark-dev rapidjson-dev)
  addon_packages=(libboost-context-dev patchelf:patchelf)
  node_packages=(node:nodejs npm:npm)
}

say() { echo "dev: $*" >&2; }

fail() {
  say "$@"
  exit 2
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    fail "this needs root, and there is no sudo: $*"
  fi
}

update_package_lists() {
  [[ -z ${lists_updated:-} ]] || return 0
  # One unreachable source fails the update, though the others may have all that we need.
  as_root apt-get update -qq >&2 || say "apt-get update failed; trying the package lists as they are"
  lists_updated=yes
}

# Installs those of the given needs that are missing. Without dpkg it leaves them to the user; Meson names the gaps.
need() {
  command -v dpkg-query >/dev/null || return 0
  local wanted installed missing=()
  installed=$(dpkg-query --show --showformat '${db:Status-Status}=${Package} ' "${@#*:}" 2>/dev/null) || true
  for wanted; do
    if [[ $wanted == *:* ]] && command -v "${wanted%:*}" >/dev/null; then continue; fi
    [[ " $installed" == *" installed=${wanted#*:} "* ]] || missing+=("${wanted#*:}")
  done
  ((${#missing[@]} > 0)) || return 0
  say "installing ${missing[*]}"
  update_package_lists
  quietly as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install --yes --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}"
}

# need_from_npm MODULE [NPM_ARGS]: installs the pinned packages, if that module is missing or the pins have changed.
# They are those of third_party/npm, unless npm_folder names another folder.
need_from_npm() {
  local place=${npm_folder:-third_party/npm}
  local folder=${root:?}/$place
  if [[ -d $folder/node_modules/$1 && $folder/node_modules/.package-lock.json -nt $folder/package-lock.json ]]; then
    return
  fi
  say "installing $1 from npm into $place/"
  quietly npm ci --prefix "$folder" --ignore-scripts --no-audit --no-fund "${@:2}"
}

# Shows a command's output only if it fails.
quietly() {
  local output status=0
  output=$("$@" 2>&1) || status=$?
  ((status == 0)) || echo "$output" >&2
  return "$status"
}
