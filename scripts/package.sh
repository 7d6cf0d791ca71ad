# shellcheck shell=bash
# ./dev package: one .deb with the command, the playground, the libraries and the headers.
: "${root:?}" "${build_packages:?}"

# Those whose code ends up in our binaries.
embedded_packages=(libsimdjson-dev libre2-dev libicu-dev libabsl-dev libmd-dev libcli11-dev zlib1g-dev
  libcpp-httplib-dev)

# write_copyright FILE
write_copyright() {
  local package
  mkdir -p "$(dirname "$1")"
  {
    cat "$root/LICENSE"
    for package in "${embedded_packages[@]}"; do
      printf '\n\n======== The binaries hold code from %s ========\n\n' "$package"
      cat "/usr/share/doc/$package/copyright"
    done
    printf '\n\n'
    cat "$root/build-package/playground/playground-notices.txt"
  } >"$1"
}

# Gives the packages that hold the shared libraries that the staged binaries load.
shared_dependencies() (
  # dpkg-shlibdeps insists on standing in a source package.
  cd "$root/build-package" || exit
  echo "Source: jsonata-cpp" >debian/control
  dpkg-shlibdeps --warnings=0 -O debian/jsonata-cpp/usr/bin/* debian/jsonata-cpp/usr/lib/*/libjsonata-cpp.so.*.* |
    sed 's/^shlibs:Depends=//'
)

# The library opens simdjson itself, which dpkg-shlibdeps cannot see.
simdjson_package() {
  dpkg-query --show --showformat '${Depends}' libsimdjson-dev | grep -o 'libsimdjson[0-9][^ ,]*'
}

# Prints the package's path.
command_package() {
  local folder=$root/build-package stage=$root/build-package/debian/jsonata-cpp version architecture depends deb
  need "${build_packages[@]}" dpkg-dev
  need_for_playground esbuild --omit=dev
  set_up build-package --prefix=/usr --libdir="lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)"
  configure build-package playground
  build build-package all

  umask 022
  rm -rf "$stage"
  quietly meson install -C "$folder" --no-rebuild --destdir "$stage"
  strip --strip-unneeded "$stage"/usr/bin/* "$stage"/usr/lib/*/libjsonata-cpp.so.*.*
  chmod 644 "$stage"/usr/lib/*/libjsonata-cpp.so.*.*
  find "$stage/usr/share/man" -type f -exec gzip -9n {} +
  write_copyright "$stage/usr/share/doc/jsonata-cpp/copyright"

  version=$(sed -n 's/^Version: //p' "$stage"/usr/lib/*/pkgconfig/jsonata-cpp.pc)
  architecture=$(dpkg --print-architecture)
  mkdir "$stage/DEBIAN"
  depends=$(shared_dependencies)
  echo "activate-noawait ldconfig" >"$stage/DEBIAN/triggers"
  echo "libjsonata-cpp ${version%%.*} jsonata-cpp (>= $version)" >"$stage/DEBIAN/shlibs"
  cat >"$stage/DEBIAN/control" <<CONTROL
Package: jsonata-cpp
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The jsonata-cpp authors} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk "$stage/usr" | cut -f1)
Depends: $depends, $(simdjson_package), tzdata
Suggests: libabsl-dev, libicu-dev, libmd-dev, libre2-dev, libsimdjson-dev, rapidjson-dev
Section: utils
Priority: optional
Description: JSONata query and transformation engine
 The jsonata-cpp command, the library for C++ and C with its headers, and
 jsonata-playground, which serves a local page on which to try an expression.
 The suggested packages are needed only to link the static library, or to
 convert to and from RapidJSON.
CONTROL

  deb=$folder/jsonata-cpp_${version}_$architecture.deb
  quietly dpkg-deb --root-owner-group -Zxz -z1 --build "$stage" "$deb"
  echo "$deb"
}
