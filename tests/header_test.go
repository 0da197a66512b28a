//go:build unix

package tests

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const shimFolder = "../sqliteext/capi"

// TestHostHeaderMatchesSQLite has the C compiler compare the shim's header with the one that comes with the driver.
func TestHostHeaderMatchesSQLite(t *testing.T) {
	header := readFile(t, shimFolder+"/host.h")
	var claims []string
	for _, match := range regexp.MustCompile(`#define HOST_(\w+) \d`).FindAllStringSubmatch(header, -1) {
		claims = append(claims, fmt.Sprintf("HOST_%s == SQLITE_%[1]s", match[1]))
	}
	member := regexp.MustCompile(`(?m)^  [^(;]*?(?:\(\*(\w+)\).*|(\w+));$`)
	for _, match := range regexp.MustCompile(`(?s)struct host_(\w+) \{(.*?)\n\};`).FindAllStringSubmatch(header, -1) {
		ours := "struct host_" + match[1]
		theirs := "struct sqlite3_" + match[1]
		for _, m := range member.FindAllStringSubmatch(match[2], -1) {
			name := m[1] + m[2]
			claims = append(claims, fmt.Sprintf("offsetof(%s, %s) == offsetof(%s, %[2]s)", ours, name, theirs))
			standsIn := strings.Contains(m[0], "struct host_") || strings.Contains(m[0], "void *"+name) // for a type of SQLite's
			if !standsIn {
				const sameType = "__builtin_types_compatible_p(typeof(((%s *)0)->%s), typeof(((%s *)0)->%[2]s))"
				claims = append(claims, fmt.Sprintf(sameType, ours, name, theirs))
			}
		}
		if match[1] != "api_routines" {
			claims = append(claims, fmt.Sprintf("sizeof(%s) == sizeof(%s)", ours, theirs))
		}
	}
	if len(claims) < 150 {
		t.Fatalf("only %d claims were found in the header", len(claims))
	}
	source := "#define SQLITE_CORE\n#include <stddef.h>\n#include \"sqlite3ext.h\"\n#include \"host.h\"\n"
	for _, claim := range claims {
		source += fmt.Sprintf("_Static_assert(%s, %[1]q);\n", claim)
	}
	driver := mustRun(t, "", nil, "go", "list", "-m", "-f", "{{.Dir}}", "github.com/mattn/go-sqlite3")
	compileC(t, source, "-fsyntax-only", "-I", driver)
}

func compileC(t *testing.T, source string, args ...string) {
	compiler := strings.Fields(mustRun(t, "", nil, "go", "env", "CC"))
	args = append([]string{"-I", shimFolder, writeFile(t, filepath.Join(t.TempDir(), "main.c"), source)}, args...)
	mustRun(t, "", nil, compiler[0], append(compiler[1:], args...)...)
}

func TestOldSQLiteIsRefused(t *testing.T) {
	program := filepath.Join(t.TempDir(), "old")
	compileC(t, readFile(t, "native/old.c"), "-o", program, "-ldl")
	expect(t, mustRun(t, "", nil, program, extension), "sqlite-ssis needs SQLite 3.31.0 or later, but this is 3.30.1\nstatus 1")
}
