# shellcheck shell=bash
# Build folders, which are named from the root of the checkout.
: "${root:?}"

# set_up FOLDER [MESON_ARGS]: makes a folder that builds only the library and the command, unless it is there.
# Compiling many files as one is several times quicker, so no two files of a target may define the same private name.
set_up() {
  local folder=$root/$1 extra
  [[ ! -f $folder/build.ninja ]] || return 0
  read -ra extra <<<"${MESON_OPTIONS:-}"
  quietly meson setup "$folder" "$root" --buildtype=release -Dtests=disabled -Dunity=on -Dunity_size=24 \
    "${extra[@]}" "${@:2}"
}

# configure FOLDER [FEATURES]: enables the given features of meson_options.txt, and leaves the others as they are.
configure() {
  local folder=$root/$1 feature options=()
  set_up "$1"
  for feature in "${@:2}"; do
    grep -qx "$feature = enabled" "$folder/meson-private/cmd_line.txt" || options+=("-D$feature=enabled")
  done
  ((${#options[@]} > 0)) || return 0
  # Meson remembers that a header was missing, which only starting afresh makes it forget.
  meson setup --reconfigure "$folder" "$root" "${options[@]}" &>/dev/null ||
    quietly meson setup --wipe "$folder" "$root" "${options[@]}"
}

# build_for_tests FOLDER: builds all that the tests use. Meson has a target for that only from version 0.63.
build_for_tests() {
  local targets
  build "$1" build.ninja
  mapfile -t targets < <(python3 "$root/scripts/test_targets.py" "$root/$1")
  build "$1" all "${targets[@]}"
}

# build FOLDER TARGETS: silent when there is nothing to do; shows progress only on a terminal.
build() {
  local ninja=(ninja -C "$root/$1" "${@:2}")
  [[ $("${ninja[@]}" -n 2>&1) != *"no work to do"* ]] || return 0
  say "building $2${3:+ and more} in $1/"
  ninja+=(-j "${JOBS:-$(nproc)}" -k 0)
  if [[ -t 2 ]]; then "${ninja[@]}" >&2; else quietly "${ninja[@]}"; fi
}
