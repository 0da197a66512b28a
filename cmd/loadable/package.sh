#!/bin/sh
# Builds the library for release, and packs it into dist/. Run it as `make wheel`, `make npm` or `make dist`.
#
# usage: package.sh VERSION wheel|npm|dist
set -eu
version=$1
work=dist/release-$2
rm -rf "$work"
mkdir -p "$work/packed"

# old_threads COMPILER VERSION
# In glibc 2.32 and 2.34 these functions moved from libpthread to libc, and got new symbol versions. Linking
# against a stand-in for the old libpthread asks for the old versions, which every later glibc still has.
old_threads() {
	echo "$2 { global: pthread_*; };" >"$work/versions"
	printf 'void pthread_%s(void) {}\n' attr_getstack attr_getstacksize create getattr_np key_create setspecific sigmask |
		$1 -shared -nostdlib -Wl,-soname,libpthread.so.0 -Wl,--version-script,"$work/versions" -o "$work/libpthread.so" -x c -
	linker="-extldflags \"'$PWD/$work/libpthread.so'\""
}

# package OS ARCH COMPILER FORMAT...
package() {
	os=$1 arch=$2 compiler=$3 suffix=so linker='' notice=''
	shift 3
	command -v "${compiler%% *}" >/dev/null || {
		echo "$compiler is missing; docs/architecture.md lists the cross compilers" >&2
		exit 1
	}
	case $os/$arch in
	linux/amd64) old_threads "$compiler" GLIBC_2.2.5 ;;
	linux/arm64) old_threads "$compiler" GLIBC_2.17 ;;
	darwin/*)
		suffix=dylib
		export MACOSX_DEPLOYMENT_TARGET=12.0 # as the wheel's tag says
		;;
	windows/*)
		suffix=dll
		linker=-extldflags=-static # so that it needs none of MinGW's DLLs
		notice=${MINGW_LICENSE:-/usr/share/doc/mingw-w64-common/copyright}
		;;
	esac
	# A dependency imports package net. Nothing calls it, and netgo keeps it from linking to glibc's resolver.
	GOOS=$os GOARCH=$arch CC=$compiler CGO_ENABLED=1 go build -trimpath -tags netgo -buildmode=c-shared \
		-ldflags="-s -w -buildid= $linker" -o "$work/ssis.$suffix" ./cmd/loadable
	go run ./cmd/loadable/pack -version "$version" -os "$os" -arch "$arch" -mingw-license "$notice" \
		-library "$work/ssis.$suffix" -out "$work/packed" "$@"
}

if [ "$2" = dist ]; then
	package linux amd64 x86_64-linux-gnu-gcc archive wheel npm-platform
	package linux arm64 aarch64-linux-gnu-gcc archive wheel npm-platform
	package windows amd64 x86_64-w64-mingw32-gcc archive wheel npm-platform
	(cd "$work/packed" && sha256sum sqlite*) >dist/SHA256SUMS
else
	package "$(go env GOOS)" "$(go env GOARCH)" "$(go env CC)" "$2"
fi

for file in "$work"/packed/*; do
	mv "$file" dist
	echo "dist/${file##*/}"
done
rm -r "$work"
