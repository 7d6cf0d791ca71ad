#!/usr/bin/env bash
# Builds consumer/ outside the checkout in each way that the library can be had, and runs it. Nothing is installed on
# the system. `./dev test-install` runs this, with the package that it has built.
set -euo pipefail

deb=${1:?usage: install_test.sh PACKAGE.deb}
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r "$root/packaging/consumer" "$scratch"
cd "$scratch/consumer"

expected=$'"CAFÉ-NOIR 10"\nS0207'

# expect NAME OUTPUT COMMAND
expect() {
  local actual
  actual=$("${@:3}")
  [[ $actual == "$2" ]] || { printf 'FAIL %s: expected\n%s\nbut got\n%s\n' "$1" "$2" "$actual" && exit 1; }
  echo "ok   $1"
}

loaded_library() { readelf --dynamic "$1" | sed -n 's/.*\[\(libjsonata-cpp.*\)\]/\1/p'; }

# Starts the playground of a tree, and gives the title of the page at the address that it prints.
playground_title() (
  local address
  exec 3< <(exec "$1/usr/bin/jsonata-playground" 2>/dev/null)
  trap 'kill $!' EXIT
  read -r -t 30 -u 3 address
  node --eval 'fetch(process.argv[1]).then((page) => page.text()).then(console.log)' "$address" |
    sed -n 's|.*<title>\(.*\)</title>.*|\1|p'
)

# use_tree NAME FOLDER: the folder stands for the root of a system.
use_tree() (
  local name=$1 tree=$2 out flags libraries
  out=$(mktemp -d -p "$scratch")
  libraries=$(dirname "$tree"/usr/lib/*/libjsonata-cpp.so)
  expect "$name: the command" 5 "$tree/usr/bin/jsonata-cpp" -n '2 + 3'
  expect "$name: the playground" "JSONata playground" playground_title "$tree"

  export PKG_CONFIG_LIBDIR=$libraries/pkgconfig PKG_CONFIG_SYSROOT_DIR=$tree
  read -ra flags <<<"$(pkg-config --cflags --libs jsonata-cpp)"
  c++ -std=c++20 main.cpp "${flags[@]}" -o "$out/cpp"
  expect "$name: pkg-config, C++" "$expected" env LD_LIBRARY_PATH="$libraries" "$out/cpp"
  expect "$name: the library's version" libjsonata-cpp.so.1 loaded_library "$out/cpp"
  cc -std=c99 main.c "${flags[@]}" -o "$out/c"
  expect "$name: pkg-config, C" "$expected" env LD_LIBRARY_PATH="$libraries" "$out/c"
  read -ra flags <<<"$(pkg-config --static --cflags --libs jsonata-cpp)"
  cc -std=c99 main.c "${flags[@]/-ljsonata-cpp/-l:libjsonata-cpp.a}" -o "$out/c-static"
  expect "$name: pkg-config, static" "$expected" "$out/c-static"

  quietly cmake -S . -B "$out" -G Ninja -DCMAKE_PREFIX_PATH="$tree/usr"
  quietly cmake --build "$out"
  for program in shared static in-c; do expect "$name: CMake, $program" "$expected" "$out/$program"; done
  expect "$name: CMake's static program loads no library of ours" "" loaded_library "$out/static"
)

# Every library that the package's binaries load must come from a package that it depends on.
undeclared_dependencies() {
  local declared library owner
  declared=$(dpkg-deb --field "$deb" Depends)
  for library in $(readelf --dynamic "$1"/usr/bin/* "$1"/usr/lib/*/libjsonata-cpp.so |
    sed -n 's/.*NEEDED.*\[\(.*\)\]/\1/p'); do
    owner=$(dpkg-query --search "*/$(cc -print-multiarch)/$library" | sed -n '1s/:.*//p')
    [[ ", $declared," == *", $owner"[\ ,]* ]] || echo "$library"
  done
}

# The subproject comes from a repository of the files as they are now, committed or not.
use_subproject() {
  local repository=$scratch/repository
  git init --quiet --initial-branch=main "$repository"
  git --git-dir="$repository/.git" --work-tree="$root" -C "$root" add --all
  git -C "$repository" -c user.name=test -c user.email=test@localhost commit --quiet --message "The work tree"
  mkdir subprojects
  printf '[wrap-git]\nurl = file://%s\nrevision = main\n\n[provide]\ndependency_names = jsonata-cpp\n' "$repository" \
    >subprojects/jsonata-cpp.wrap
  # The main project's older standard must not reach the library.
  quietly meson setup "$scratch/build" --force-fallback-for=jsonata-cpp --buildtype=plain -Dcpp_std=c++17
  quietly ninja -C "$scratch/build" -j "${JOBS:-$(nproc)}"
  expect "Meson subproject" "$expected" "$scratch/build/consumer"
}

source "$root/scripts/packages.sh"

quietly meson install -C "$root/build-package" --no-rebuild --destdir "$scratch/installed"
use_tree "meson install" "$scratch/installed"

dpkg-deb --extract "$deb" "$scratch/unpacked"
use_tree ".deb" "$scratch/unpacked"
expect ".deb: its dependencies" "" undeclared_dependencies "$scratch/unpacked"
expect ".deb: the playground's manual" ".SH NAME" \
  zgrep -x '.SH NAME' "$scratch/unpacked/usr/share/man/man1/jsonata-playground.1.gz"
for bundled in libcpp-httplib-dev @codemirror/view; do
  expect ".deb: the notice of $bundled" 1 grep -c "code from $bundled " "$scratch/unpacked/usr/share/doc/jsonata-cpp/copyright"
done
quietly apt-get install --simulate "$deb"
echo "ok   .deb: apt can install it"

use_subproject
