# shellcheck shell=bash
# ./dev portability: the tests and the public suites with other compilers, libraries, systems and processors.
#
# Each set-up keeps what it fetches and builds in build-portability/NAME. They need a Debian host on x86-64.
: "${root:?}" "${build_packages:?}" "${test_packages:?}" "${example_packages:?}"

portability_setups=(conda libcxx debian13 aarch64)
suites=$(readlink -m "${SUITES:-$root/../shared/suites}")

# build_and_test FOLDER [TESTS]: the folder has been set up. `emulator`, if set, runs what it holds.
build_and_test() {
  local runner=(${emulator:+"$emulator"} "$root/$1/conformance/jsonata-conformance") status=0
  build_for_tests "$1"
  meson test -C "$root/$1" --no-rebuild --print-errorlogs --num-processes "${JOBS:-$(nproc)}" --timeout-multiplier 5 \
    --no-suite differ "${@:2}" || status=1
  "${runner[@]}" "$suites/jsonata" || status=1
  "${runner[@]}" --json-suite "$suites/json" || status=1
  return "$status"
}

# private_apt RELEASE ARCHITECTURE ARGS: apt-get with lists and a cache of its own, to fetch what is not to be installed.
private_apt() {
  local state=$home/apt-$1
  mkdir -p "$state"/{lists,archives}/partial
  touch "$state/status"
  printf '%s %s %s main\n' deb "$(debian_mirror)" "$1" deb-src "$(debian_mirror)" "$1" >"$state/sources.list"
  local apt=(apt-get -o Dir::Etc::SourceList="$state/sources.list" -o Dir::Etc::SourceParts=- -o Dir::State="$state"
    -o Dir::State::status="$state/status" -o Dir::Cache="$state" -o APT::Architecture="$2" -o APT::Architectures="$2"
    -o APT::Sandbox::User="$(id -un)" -o Debug::NoLocking=1)
  quietly "${apt[@]}" update
  quietly "${apt[@]}" "${@:3}"
}

debian_release() { sed -n 's/^VERSION_CODENAME=//p' /etc/os-release; }

# Where this system gets Debian from.
debian_mirror() {
  # shellcheck disable=SC2016 # apt expands it.
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p
}

# The newest GCC, Meson and libraries that conda-forge has.
prepare_conda() {
  command -v micromamba >/dev/null || fail "the set-up conda needs micromamba"
  [[ -d $home/env ]] || quietly micromamba create --yes --prefix "$home/env" --override-channels --channel conda-forge \
    gcc gxx binutils meson ninja pkg-config simdjson re2 libabseil icu libmd zlib cli11 doctest rapidcheck rapidjson \
    cpp-httplib distributed meson-python pybind11 pip
  need python3 tzdata
}

check_conda() {
  local env=$home/env
  export PATH=$env/bin:$PATH PKG_CONFIG_LIBDIR=$env/lib/pkgconfig:$env/share/pkgconfig CMAKE_PREFIX_PATH=$env
  export CPLUS_INCLUDE_PATH=$env/include LIBRARY_PATH=$env/lib LDFLAGS=-Wl,-rpath,$env/lib
  set_up "$folder" -Dtests=enabled -Dexamples=enabled
  build_and_test "$folder"
  quietly "$env/bin/python" -m pip install --no-index --no-build-isolation --force-reinstall "$root"
  "$env/bin/python" -B -m unittest discover --start-directory "$root/bindings/python/tests" --pattern '*_test.py'
  "$env/bin/python" -B "$root/examples/cluster/map_files_test.py" "$root/$folder/cli/jsonata-cpp"
}

# Clang with libc++, which reads floating-point numbers from version 20 on. Debian's C++ libraries are built for
# libstdc++, so those whose interfaces have its types are built again.
libcxx_version=22

prepare_libcxx() {
  need "${build_packages[@]}" "${test_packages[@]}" "clang-$libcxx_version" "libc++-$libcxx_version-dev" \
    "libc++abi-$libcxx_version-dev" cmake:cmake dpkg-dev unicode-data
  # RapidJSON 1.1.0 has an unused assignment to a constant, which Clang refuses from version 19 on.
  mkdir -p "$home"/{include,lib,sources}
  cp -rp /usr/include/rapidjson "$home/include"
  sed -i '/GenericStringRef& operator=.*length = rhs.length/d' "$home/include/rapidjson/document.h"
  # Debian 12 pairs these headers with an older shared library, so we make one of their archive.
  "clang++-$libcxx_version" -shared -nostdlib++ -o "$home/lib/libc++.so" -Wl,-soname,libc++.so \
    -Wl,--whole-archive "/usr/lib/llvm-$libcxx_version/lib/libc++.a" -Wl,--no-whole-archive
  [[ ! -f $home/lib/librapidcheck.a ]] || return 0
  cd "$home/sources" || return
  private_apt "$(debian_release)" amd64 source abseil re2
  private_apt trixie amd64 source --tar-only rapidcheck
  mkdir -p rapidcheck-source
  tar -xf rapidcheck_*.orig.tar.* -C rapidcheck-source
  rebuild_for_libcxx abseil time absl_time
  quietly make -C re2-*/ REBUILD_TABLES=1 re2/{perl_groups,unicode_casefold,unicode_groups}.cc
  rebuild_for_libcxx re2 re2 re2
  rebuild_for_libcxx rapidcheck rapidcheck rapidcheck
  cp -r "$home"/sources/rapidcheck-*/include "$home"
  cp "$home/rapidcheck/librapidcheck.a" "$home/lib"
}

# rebuild_for_libcxx SOURCE_PACKAGE CMAKE_TARGET PKG_CONFIG_NAME
rebuild_for_libcxx() {
  quietly cmake -S "$home/sources/$1"-*/ -B "$home/$1" -G Ninja -DCMAKE_CXX_COMPILER="clang++-$libcxx_version" \
    -DCMAKE_CXX_FLAGS='-stdlib=libc++ -O1 -DNDEBUG -Wno-everything' -DCMAKE_CXX_STANDARD=17 \
    -DCMAKE_POSITION_INDEPENDENT_CODE=ON
  quietly ninja -C "$home/$1" -j "${JOBS:-$(nproc)}" "$2"
  printf 'Name: %s\nDescription: For libc++\nVersion: 0\nLibs: %s\n' "$3" "$(find "$home/$1" -name '*.a' -printf '%p ')" \
    >"$home/lib/$3.pc"
}

check_libcxx() {
  local ccache
  ccache=$(command -v ccache) || true
  # A test links a C program with nothing but the compiler's command.
  export CC="clang-$libcxx_version -Qunused-arguments -L$home/lib -Wl,-rpath,$home/lib"
  export CXX="$ccache clang++-$libcxx_version -stdlib=libc++"
  export PKG_CONFIG_PATH=$home/lib CPLUS_INCLUDE_PATH=$home/include LDFLAGS="-L$home/lib -Wl,-rpath,$home/lib"
  set_up "$folder" -Dtests=enabled -Doptimization=1 -Dstatic_command=disabled
  build_and_test "$folder"
}

# Debian 13 in a chroot, which needs root.
prepare_debian13() {
  need debootstrap
  [[ -x $home/root/usr/bin/apt-get && ! -d $home/root/debootstrap ]] ||
    quietly as_root debootstrap --variant=minbase trixie "$home/root" "$(debian_mirror)"
  # shellcheck disable=SC2016 # The inner shell expands it.
  in_debian13 'need "${build_packages[@]}" "${test_packages[@]}" "${example_packages[@]}" ccache'
}

check_debian13() {
  in_debian13 "set_up $folder -Dtests=enabled -Dexamples=enabled -Doptimization=1; build_and_test $folder"
}

# in_debian13 SCRIPT: the mounts are in a namespace of their own, so they end with it.
in_debian13() {
  # shellcheck disable=SC2016 # The inner shells expand it.
  as_root env JOBS="${JOBS:-}" MESON_OPTIONS="${MESON_OPTIONS:-}" unshare --mount bash -ec '
    mkdir -p "$1"/{checkout,suites}
    mount --bind "$2" "$1/checkout"
    mount --bind "$3" "$1/suites"
    mount --rbind /dev "$1/dev"
    mount -t proc proc "$1/proc"
    cp /etc/hosts /etc/resolv.conf "$1/etc"
    exec chroot "$1" env PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 root=/checkout SUITES=/suites bash -euc "
      for part in packages build portability; do source /checkout/scripts/\$part.sh; done; $4"
  ' bash "$home/root" "$root" "$suites" "$1"
}

# Cross-compiled for 64-bit Arm, and run under qemu-user. The headers are those of the host.
prepare_aarch64() {
  local package
  need "${build_packages[@]}" "${test_packages[@]}" g++-aarch64-linux-gnu qemu-user
  [[ ! -d $home/lib ]] || return 0
  private_apt "$(debian_release)" arm64 install --yes --download-only --no-install-recommends \
    libsimdjson-dev libre2-dev libicu-dev libabsl-dev libmd-dev zlib1g-dev librapidcheck-dev
  for package in "$home"/apt-*/archives/{zlib1g,lib{simdjson,re2,icu,absl,md,rapidcheck}}*.deb; do
    dpkg-deb --extract "$package" "$home/unpacked"
  done
  sed -i "s|^libdir=.*|libdir=$home/lib|" "$home"/unpacked/usr/lib/aarch64-linux-gnu/pkgconfig/*.pc
  mv "$home/unpacked/usr/lib/aarch64-linux-gnu" "$home/lib"
  # Debian 12 has zlib in /lib, and an absolute link to it.
  [[ ! -d $home/unpacked/lib ]] || { cp -P "$home"/unpacked/lib/*/* "$home/lib" && ln -sf libz.so.1 "$home/lib/libz.so"; }
}

check_aarch64() {
  local ccache emulator=$home/emulate
  ccache=$(command -v ccache) || true
  printf '#!/bin/sh\nexec qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH=%q "$@"\n' "$home/lib" >"$emulator"
  printf '#!/bin/sh\nexec %q %q "$@"\n' "$emulator" "$root/$folder/cli/jsonata-cpp" >"$home/jsonata-cpp"
  chmod +x "$emulator" "$home/jsonata-cpp"
  cat >"$home/cross.ini" <<CROSS
[binaries]
c = ['aarch64-linux-gnu-gcc', '-B$home/lib']
cpp = [${ccache:+"'$ccache', "}'aarch64-linux-gnu-g++', '-B$home/lib']
ar = 'aarch64-linux-gnu-ar'
strip = 'aarch64-linux-gnu-strip'
pkgconfig = 'pkg-config'
exe_wrapper = '$emulator'
[built-in options]
c_link_args = ['-Wl,-rpath-link,$home/lib']
cpp_link_args = ['-Wl,-rpath-link,$home/lib']
[properties]
pkg_config_libdir = ['$home/lib/pkgconfig', '/usr/share/pkgconfig', '/usr/lib/pkgconfig']
[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
CROSS
  set_up "$folder" --cross-file "$home/cross.ini" -Dtests=enabled -Doptimization=1
  # Meson emulates the programs that it starts itself, but not those that a script starts.
  build_and_test "$folder" unit library exit exit-cold c threads pipeline cases
  python3 "$root/packaging/tests/zones_test.py" "$home/jsonata-cpp"
}

# command_portability [SETUPS]: each runs, even after one has failed.
command_portability() {
  local setups=("$@") setup home folder failed=()
  (($# > 0)) || setups=("${portability_setups[@]}")
  [[ -d $suites/jsonata && -d $suites/json ]] || fail "SUITES must name a folder with the suites jsonata and json"
  for setup in "${setups[@]}"; do
    [[ " ${portability_setups[*]} " == *" $setup "* ]] || fail "there is no set-up $setup, only: ${portability_setups[*]}"
    home=$root/build-portability/$setup folder=build-portability/$setup/build
    mkdir -p "$home"
    say "checking $setup"
    # As a job, since the shell would not stop at an error within the left side of `||`.
    { "prepare_$setup"; "check_$setup"; } &
    wait $! || failed+=("$setup")
  done
  ((${#failed[@]} == 0)) || { say "failed: ${failed[*]}" && return 1; }
}
