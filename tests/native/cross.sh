#!/usr/bin/env bash
# Tries each release library and command from its unpacked archive, and checks that they print the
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

# The wheel and the npm package of each platform hold the very library and command that are tried below.
same_library() {
	unzip -p "dist/sqlite_ssis-$version-py3-none-$2.whl" "sqlite_ssis/$4" | cmp - "$work/sqlite-ssis-$version-$1/$4"
	tar -xzOf "dist/sqlite-ssis-$version-$3.tgz" "package/lib/$3/$4" | cmp - "$work/sqlite-ssis-$version-$1/$4"
}
same_command() {
	unzip -p "dist/sqlite_ssis-$version-py3-none-$2.whl" "*.data/scripts/$4" | cmp - "$work/sqlite-ssis-$version-$1/$4"
	tar -xzOf "dist/sqlite-ssis-$version-$3.tgz" "package/bin/$4" | cmp - "$work/sqlite-ssis-$version-$1/$4"
}
same_command linux-amd64 manylinux_2_14_x86_64 linux-x64 ssis
same_command linux-arm64 manylinux_2_17_aarch64 linux-arm64 ssis
same_command windows-amd64 win_amd64 win32-x64 ssis.exe
same_library linux-amd64 manylinux_2_14_x86_64 linux-x64 ssis.so
same_library linux-arm64 manylinux_2_17_aarch64 linux-arm64 ssis.so
same_library windows-amd64 win_amd64 win32-x64 ssis.dll

host() { [ "$work/$2" -nt tests/native/host.c ] || $1 -I"$sqlite" -o "$work/$2" tests/native/host.c "$sqlite/sqlite3-binding.c" -lm; }
host x86_64-linux-gnu-gcc amd64
host aarch64-linux-gnu-gcc arm64
host x86_64-w64-mingw32-gcc windows.exe

dll=$work/sqlite-ssis-$version-windows-amd64/ssis.dll
if x86_64-w64-mingw32-objdump -p "$dll" "${dll%.dll}.exe" | grep -i 'DLL Name: *lib'; then
	echo "the DLL or the command depends on MinGW's own DLLs" >&2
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

amd64() { "$work/sqlite-ssis-$version-linux-amd64/ssis" "$@"; }
arm64() { qemu-aarch64 -L /usr/aarch64-linux-gnu "$work/sqlite-ssis-$version-linux-arm64/ssis" "$@"; }
windows() { wine "${dll%.dll}.exe" "$@"; }

# same_everywhere STATUS WORDS ARGUMENT...
# In an argument, PLATFORM stands for the platform's name.
same_everywhere() {
	local wanted=$1 words=$2 platform status
	shift 2
	for platform in amd64 arm64 windows; do
		status=0
		$platform "${@//PLATFORM/$platform}" >$work/$platform.txt 2>&1 || status=$?
		sed -i "s/\(amd64\|arm64\|windows\)\.db/PLATFORM.db/g" $work/$platform.txt
		if [ $status != "$wanted" ] || ! grep -qF "$words" $work/$platform.txt || ! diff $work/amd64.txt $work/$platform.txt; then
			cat $work/$platform.txt
			echo "ssis $* ended with $status on $platform" >&2
			exit 1
		fi
	done
	echo "ok  ssis $1: the same on linux/amd64, linux/arm64 and windows/amd64"
}

same_everywhere 0 É59.97 eval 'UPPER(Name) + (DT_WSTR,9)(Qty * Price)' Name=é Qty=3 Price=19.99
same_everywhere 1 AUFTRÄGE.csv:4 validate "$folder/AUFTRÄGE.csv" --type Qty=INT --rule 'Qty > 0'
same_everywhere 0 'No errors' audit docs/samples/run/nightly.dtsx
same_everywhere 1 north.csv:3 run docs/samples/run/nightly.dtsx --schema docs/samples/run/tables.sql --save "$folder/PLATFORM.db"
same_everywhere 2 'never replaces' run docs/samples/run/nightly.dtsx --save "$folder/PLATFORM.db"
same_everywhere 0 'the same' compare "$folder/PLATFORM.db:stg.Orders" "$folder/amd64.db:stg.Orders"

# The command is on another drive than these files.
windows validate 'C:\Données 日本\AUFTRÄGE.csv' --type Qty=TEXT --save 'C:\Données 日本\saved.db' >/dev/null
windows compare 'C:\Données 日本\saved.db:failures' 'c:/Données 日本/saved.db' >/dev/null
rm "$WINEPREFIX/drive_c/Données 日本/saved.db"
echo "ok  ssis: another drive, on windows/amd64"
