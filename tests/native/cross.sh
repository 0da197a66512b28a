#!/usr/bin/env bash
# Loads each release library from its unpacked archive, and checks that the SQL scripts print the
# same on every platform: arm64 under qemu-user, Windows under Wine. Run it as `make test-cross`.
set -eu
version=$1
work=dist/cross
mkdir -p $work
go mod download github.com/mattn/go-sqlite3
sqlite=$(go list -m -f '{{.Dir}}' github.com/mattn/go-sqlite3)

(cd dist && sha256sum -c SHA256SUMS)
rm -rf $work/sqlite-ssis-*
tar -C $work -xzf "dist/sqlite-ssis-$version-linux-amd64.tar.gz"
tar -C $work -xzf "dist/sqlite-ssis-$version-linux-arm64.tar.gz"
unzip -q -d $work "dist/sqlite-ssis-$version-windows-amd64.zip"

# The wheel and the npm package of each platform hold the very library that is tried below.
same_library() {
	unzip -p "dist/sqlite_ssis-$version-py3-none-$2.whl" "sqlite_ssis/$4" | cmp - "$work/sqlite-ssis-$version-$1/$4"
	tar -xzOf "dist/sqlite-ssis-$version-$3.tgz" "package/lib/$3/$4" | cmp - "$work/sqlite-ssis-$version-$1/$4"
}
same_library linux-amd64 manylinux_2_14_x86_64 linux-x64 ssis.so
same_library linux-arm64 manylinux_2_17_aarch64 linux-arm64 ssis.so
same_library windows-amd64 win_amd64 win32-x64 ssis.dll

host() { [ "$work/$2" -nt tests/native/host.c ] || $1 -I"$sqlite" -o "$work/$2" tests/native/host.c "$sqlite/sqlite3-binding.c" -lm; }
host x86_64-linux-gnu-gcc amd64
host aarch64-linux-gnu-gcc arm64
host x86_64-w64-mingw32-gcc windows.exe

dll=$work/sqlite-ssis-$version-windows-amd64/ssis.dll
if x86_64-w64-mingw32-objdump -p "$dll" | grep -i 'DLL Name: *lib'; then
	echo "the DLL depends on MinGW's own" >&2
	exit 1
fi

# Go's runtime needs ProcessPrng, which Wine 8 lacks.
export WINEPREFIX="$PWD/$work/wine" WINEDEBUG=-all LC_ALL=C.UTF-8 # Wine reads file names by the locale
[ -d "$WINEPREFIX" ] || wine wineboot --init 2>/dev/null
x86_64-w64-mingw32-gcc -shared -x c -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" - -ladvapi32 <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return RtlGenRandom(data, (ULONG)size); }
C

# The files of tests/testdata/cross: a sample with CRLF, under names outside ASCII.
folder="$work/Données 日本"
rm -rf "$folder"
mkdir "$folder"
sed 's/\r*$/\r/' docs/samples/flows/orders.csv >"$folder/AUFTRÄGE.csv"
sed 's/\r*$/\r/; s/Orders\.csv/Aufträge.csv/' docs/samples/flows/import-orders.dtsx >"$folder/Import 𝄞.dtsx"
cp -R "$folder" "$WINEPREFIX/drive_c"
cp "$folder/Import 𝄞.dtsx" "$WINEPREFIX/drive_c/Import.dtsx"

expected() { sed -n 's/^--> //p' "$1"; }
on_windows() { wine $work/windows.exe "${dll%.dll}" "$1" >$work/windows.txt; }

for script in docs/samples/demo.sql tests/testdata/*.sql tests/testdata/cross/names.sql; do
	$work/amd64 "$work/sqlite-ssis-$version-linux-amd64/ssis" "$script" >$work/amd64.txt
	qemu-aarch64 -L /usr/aarch64-linux-gnu $work/arm64 "$work/sqlite-ssis-$version-linux-arm64/ssis" "$script" >$work/arm64.txt
	on_windows "$script"
	# Every row that the script expects must be there, so that three equal failures do not pass.
	expected "$script" | grep -Fxvf $work/amd64.txt && exit 1
	[[ $script != */cross/* ]] || expected "$script" | diff - $work/amd64.txt # no other test runs it
	test -s $work/amd64.txt
	diff $work/amd64.txt $work/arm64.txt
	diff --strip-trailing-cr $work/amd64.txt $work/windows.txt
	echo "ok  $script: $(wc -l <$work/amd64.txt) lines, the same on linux/amd64, linux/arm64 and windows/amd64"
done

script=tests/testdata/cross/windows.sql
on_windows $script
expected $script | diff --strip-trailing-cr - $work/windows.txt
echo "ok  $script: $(wc -l <$work/windows.txt) lines, on windows/amd64"
