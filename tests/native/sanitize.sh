#!/usr/bin/env bash
# Runs the SQL scripts with AddressSanitizer on SQLite and on the shim, also while SQLite runs out of memory.
# Any bad access or leak ends it with an error. Run it as `make test-memory`.
set -eu
work=dist/sanitize
mkdir -p $work
go mod download github.com/mattn/go-sqlite3
sqlite=$(go list -m -f '{{.Dir}}' github.com/mattn/go-sqlite3)
flags="-g -fsanitize=address,undefined -fno-sanitize-recover=all"

CGO_CFLAGS="$flags" CGO_LDFLAGS="$flags" go build -pgo=off -buildmode=c-shared -o $work/ssis.so ./cmd/loadable
[ $work/sqlite.o -nt go.mod ] || cc -g -fsanitize=address -c -o $work/sqlite.o "$sqlite/sqlite3-binding.c"
# shellcheck disable=SC2086
cc $flags -I"$sqlite" -o $work/host tests/native/host.c $work/sqlite.o -lm -ldl -lpthread

for script in tests/testdata/*.sql; do
	$work/host $work/ssis.so "$script" starve
	echo "ok  $script"
done
