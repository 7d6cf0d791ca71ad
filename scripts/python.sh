# shellcheck shell=bash
# ./dev wheel and test-python.
: "${root:?}" "${build_packages:?}" "${python_packages:?}" "${cluster_packages:?}"

# Gives a PYTHONPATH on which `python3` finds meson-python. If it has none, it borrows Debian's, which is pure Python.
backend_path() {
  local folder=$root/build-wheel/backend module
  ! python3 -c 'import mesonpy' 2>/dev/null || return 0
  mkdir -p "$folder"
  for module in mesonpy packaging pyproject_metadata tomli typing_extensions.py; do
    ln -sfn "/usr/lib/python3/dist-packages/$module" "$folder/$module"
  done
  echo "$folder"
}

# Prints the path of a wheel for the `python3` on the path.
command_wheel() {
  local folder backend wheel unpacked
  need "${build_packages[@]}" "${python_packages[@]}"
  folder=$root/build-wheel/$(python3 -c 'import sys, zlib; print(f"{zlib.crc32(sys.base_prefix.encode()):x}")')
  backend=$(backend_path)
  rm -rf "$folder/dist"
  mkdir -p "$folder/dist/plain"
  # While this file is there, meson-python 0.12 takes any build folder for one that is set up.
  [[ -f $folder/meson/build.ninja ]] || rm -f "$root/.mesonpy-native-file.ini"
  say "building the wheel in ${folder#"$root"/}/"
  (
    cd "$root" || exit
    PYTHONPATH=$backend quietly python3 -B -c '
import mesonpy, os, sys
settings = {"builddir": sys.argv[1] + "/meson", "setup-args": os.environ.get("MESON_OPTIONS", "").split()}
mesonpy.build_wheel(sys.argv[1] + "/dist/plain", settings)' "$folder"
  )
  quietly /usr/bin/python3 -m wheel unpack --dest "$folder/dist" "$folder"/dist/plain/*.whl
  unpacked=("$folder"/dist/jsonata_cpp-*/)
  "$root/packaging/bundle_libraries.py" "${unpacked[0]}"jsonata_cpp/_native.*.so
  quietly /usr/bin/python3 -m wheel pack --dest-dir "$folder/dist" "${unpacked[0]}"
  wheel=("$folder"/dist/*.whl)
  echo "${wheel[0]}"
}

# command_test-python [SUITES]
command_test-python() {
  local wheel
  need "${build_packages[@]}" "${cluster_packages[@]}" git:git python3-pip python3-venv
  configure build
  build build cli/jsonata-cpp
  # The cluster example needs Debian's Dask, and so Debian's Python.
  wheel=$(PATH=/usr/bin:$PATH command_wheel)
  "$root/bindings/python/tests/install_test.sh" "$wheel" "$root/build/cli/jsonata-cpp" "$@"
}
