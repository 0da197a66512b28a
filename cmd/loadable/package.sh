#!/bin/sh
# Builds the library and the command for release, and packs them into dist/. Run it as `make wheel`, `make npm` or `make dist`.
#
# usage: package.sh VERSION wheel|npm|dist
set -eu
version=$1
work=dist/release-$2
rm -rf "$work"
mkdir -p "$work/packed"

# stand_in COMPILER VERSION LIBRARY FUNCTION...
stand_in() {
	echo "$2 { global: *; };" >"$work/versions"
	link="$1 -shared -nostdlib -fno-builtin -Wl,-soname,$3 -Wl,--version-script,$work/versions -o $work/$3 -x c -"
	shift 3
	printf 'void %s(void) {}\n' "$@" | $link
}

# old_glibc COMPILER VERSION
# In glibc 2.32 and 2.34 these functions moved from libpthread and libdl to libc, and got new symbol versions.
# Linking against stand-ins for the old libraries asks for the old versions, which every later glibc still has.
old_glibc() {
	stand_in "$1" "$2" libpthread.so.0 pthread_attr_getstack pthread_attr_getstacksize pthread_create \
		pthread_getattr_np pthread_join pthread_key_create pthread_mutex_trylock pthread_mutexattr_destroy \
		pthread_mutexattr_init pthread_mutexattr_settype pthread_setspecific pthread_sigmask
	stand_in "$1" "$2" libdl.so.2 dlclose dlerror dlopen dlsym
	$1 -O2 -DOLDEST="\"$2\"" -c -o "$work/oldglibc.o" cmd/loadable/oldglibc/oldglibc.c
	here=$PWD/$work
	library_flags="'$here/libpthread.so.0'"
	# Go does not ask for -no-pie beside --wrap. Without it, an old glibc would load the command in place of ssis.so.
	command_flags="-no-pie $library_flags '$here/libdl.so.2' '$here/oldglibc.o' -Wl,--wrap=__libc_start_main"
}

# build MODE LINKER_FLAGS OUTPUT PACKAGE
# A dependency imports package net. Nothing calls it, and netgo keeps it from linking to glibc's resolver.
build() {
	GOOS=$os GOARCH=$arch CC=$compiler CGO_ENABLED=1 go build -trimpath -tags netgo -buildmode="$1" \
		-ldflags="-s -w -buildid= -extldflags \"$2\"" -o "$3" "$4"
}

# package OS ARCH COMPILER FORMAT...
package() {
	os=$1 arch=$2 compiler=$3 suffix=so library_flags='' command_flags='' notice=''
	shift 3
	command -v "${compiler%% *}" >/dev/null || {
		echo "$compiler is missing; docs/architecture.md lists the cross compilers" >&2
		exit 1
	}
	case $os/$arch in
	linux/amd64) old_glibc "$compiler" GLIBC_2.2.5 ;;
	linux/arm64) old_glibc "$compiler" GLIBC_2.17 ;;
	darwin/*)
		suffix=dylib
		export MACOSX_DEPLOYMENT_TARGET=12.0 # as the wheel's tag says
		;;
	windows/*)
		suffix=dll
		library_flags=-static command_flags=-static # so that they need none of MinGW's DLLs
		notice=${MINGW_LICENSE:-/usr/share/doc/mingw-w64-common/copyright}
		;;
	esac
	build c-shared "$library_flags" "$work/ssis.$suffix" ./cmd/loadable
	build exe "$command_flags" "$work/command" ./cmd/ssis
	go run ./cmd/loadable/pack -version "$version" -os "$os" -arch "$arch" -mingw-license "$notice" \
		-library "$work/ssis.$suffix" -command "$work/command" -out "$work/packed" "$@"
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
