#!/usr/bin/env bash
# Builds the addon against the system's libraries. npm runs this when it installs the package from git.
set -euo pipefail

cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../.."
read -ra extra <<<"${MESON_OPTIONS:-}"
[[ -f build-npm/build.ninja ]] ||
  meson setup build-npm -Dnode=enabled -Dpackage_only=true -Dunity=on -Dunity_size=24 "${extra[@]}"
meson compile -C build-npm
install -D build-npm/bindings/node/jsonata.node bindings/node/addon/jsonata.node
