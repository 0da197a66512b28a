//go:build unix

package tests

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

const (
	pipInstall = "pip install --no-index --find-links dist sqlite-ssis"

	rejectsQuery = `SELECT group_concat(component || ' ' || row || ' ' || "column" || ' ' || code, '; ') FROM ssis_rejects('Load.dtsx')`
	rejectsFound = "Orders 3 Qty conversion; Share 4 Each division_by_zero"
)

// userFolder is outside the checkout, and has only a package and its file.
func userFolder(t *testing.T) string {
	folder := t.TempDir()
	flow := designer.New(false)
	flow.FileSource("Orders", "Id i4", "Qty i4").Derive("Share", "Each i4 : 100 / Qty")
	writeFile(t, filepath.Join(folder, "Load.dtsx"), flow.String())
	writeFile(t, filepath.Join(folder, "Orders.csv"), "Id,Qty\n1,5\n2,many\n3,0\n")
	return folder
}

func expectPart(t *testing.T, got, part string) {
	t.Helper()
	if !strings.Contains(got, part) {
		t.Errorf("got:\n%.2000s\nwant a part:\n%s", got, part)
	}
}

// expectCommand checks that an installed command runs a package in the user's folder.
func expectCommand(t *testing.T, folder, path string) {
	t.Helper()
	command := exec.Command(filepath.Join(folder, path), "run", "Load.dtsx")
	command.Dir = folder
	finish(t, command).expect(t, 1, "Load.dtsx would fail", `Orders.csv:3  Qty = "many"`)
}

// expectLicenses checks that a folder has a licence for Go, for the locale data, and for each module in a binary.
func expectLicenses(t *testing.T, folder, binary string) {
	t.Helper()
	for name, words := range map[string]string{"go": "The Go Authors", "kendo-ui-core": "END OF TERMS", "windows-locale": "Tiago Danin"} {
		expectPart(t, readFile(t, filepath.Join(folder, name+".txt")), words)
	}
	modules := regexp.MustCompile(`(?m)^\tdep\t(\S+)`).FindAllStringSubmatch(mustRun(t,
		"", nil, "go", "version", "-m", binary), -1)
	if modules == nil {
		t.Error("the binary lists no modules")
	}
	for _, module := range modules {
		if found, _ := fs.Glob(os.DirFS(folder), module[1]+"/*"); found == nil {
			t.Errorf("%s has no licence", module[1])
		}
	}
}

func TestInstallArchive(t *testing.T) {
	folder := userFolder(t)
	mustRun(t, checkout, nil, "go", "run", "./cmd/loadable/pack", "-version", "1",
		"-library", extension, "-command", program(t), "-out", folder, "archive")
	mustRun(t, folder, nil, "sh", "-ec", "mkdir tools; tar -xzf sqlite-ssis-*.tar.gz -C tools --strip-components 1")
	expectCommand(t, folder, "tools/ssis")
	expectLicenses(t, filepath.Join(folder, "tools/licenses"), filepath.Join(folder, "tools/ssis"))
	if runtime.GOOS != "linux" {
		return
	}
	// SQLite tries the name without a suffix first, which is that of the command.
	bare := filepath.Join(folder, "tools/ssis")
	t.Run("the shell loads the library beside it", func(t *testing.T) {
		command := shellCommand(t, ":memory:", "")
		command.Stdin = strings.NewReader(".load '" + bare + "'\nSELECT ssis_eval('6 * 7');")
		expect(t, output(t, command), "42")
	})
	t.Run("Python loads the library beside it", func(t *testing.T) {
		const code = `import sqlite3, sys; db = sqlite3.connect(":memory:"); db.enable_load_extension(True); ` +
			`db.load_extension(sys.argv[1]); print(*db.execute("SELECT ssis_eval('6 * 7')").fetchone())`
		expect(t, mustRun(t, folder, nil, python(t), "-c", code, bare), "42")
	})
	t.Run("Node loads the library beside it", func(t *testing.T) {
		const code = `const db = require(process.argv[1])(":memory:"); db.loadExtension(process.argv[2]);
			console.log(db.prepare("SELECT ssis_eval('6 * 7')").pluck().get())`
		expect(t, mustRun(t, folder, nil, "node", "-e", code, nodeTool(t, "better-sqlite3"), bare), "42")
	})
}

func TestInstallWithGo(t *testing.T) {
	folder := userFolder(t)
	mustRun(t, checkout, []string{"GOBIN=" + filepath.Join(folder, "bin")}, "go", "install", "./cmd/ssis")
	expectCommand(t, folder, "bin/ssis")
}

func TestTheLibraryHoldsNothingOfTheCommand(t *testing.T) {
	modules := mustRun(t, "", nil, "go", "version", "-m", extension)
	expectPart(t, modules, "golang.org/x/text")
	if found := regexp.MustCompile(`cobra|pflag|uniseg|x/term|go-sqlite3`).FindString(modules); found != "" {
		t.Errorf("the library contains %s", found)
	}
}

func TestInstallWheel(t *testing.T) {
	folder := userFolder(t)
	install(t, folder, "pip", pipInstall)
	run := func(t *testing.T, code string) string {
		command := exec.Command(pythonIn(t, folder), "-c",
			"import sqlite3, sqlite_ssis\ndb = sqlite3.connect(':memory:')\n"+code, rejectsQuery)
		command.Dir = folder
		return output(t, command)
	}
	const loadAgain = "; db.load_extension(sqlite_ssis.loadable_path()); print('allowed')"
	for _, c := range []struct{ name, code, want string }{
		{"a flow", "import sys; sqlite_ssis.load(db); print(*db.execute(sys.argv[1]).fetchone())", rejectsFound},
		{"extensions stay off",
			"db.enable_load_extension(False); sqlite_ssis.load(db)" + loadAgain, "OperationalError: not authorized"},
		{"extensions stay on", "db.enable_load_extension(True); sqlite_ssis.load(db)" + loadAgain, "allowed"},
		{"no connection", "sqlite_ssis.load(db.cursor())", "TypeError: load() needs a sqlite3.Connection, not Cursor"},
		{"a connection that lacks the method", connectionWithoutExtensions, cannotLoad},
		{"the files' record", checkRecord, "py.typed is recorded"},
	} {
		t.Run(c.name, func(t *testing.T) {
			lines := strings.Split(run(t, c.code), "\n")
			expectPart(t, lines[len(lines)-1], c.want)
		})
	}

	path := run(t, "print(sqlite_ssis.loadable_path())")
	library := path + filepath.Ext(extension)
	info := filepath.Dir(path) + "-" + version(t) + ".dist-info"
	command := filepath.Join(folder, "venv/bin/ssis")
	expectCommand(t, folder, "venv/bin/ssis")
	expectLicenses(t, filepath.Join(info, "licenses"), library)
	expectLicenses(t, filepath.Join(info, "licenses"), command)
	if runtime.GOOS == "linux" {
		expectPart(t, mustRun(t, "", nil, "objdump", "-f", command), "EXEC_P") // or it could be loaded as a library
		glibc := max(newestGlibc(t, library), newestGlibc(t, command))
		expectPart(t, readFile(t, filepath.Join(info, "WHEEL")), "-manylinux_2_"+strconv.Itoa(glibc)+"_")
	}
}

const cannotLoad = ") cannot load SQLite extensions. Use one that can"

const connectionWithoutExtensions = `
class Limited(sqlite3.Connection):
    @property
    def load_extension(self): raise AttributeError
sqlite_ssis.load(Limited(':memory:'))`

// pip does not check a wheel against its RECORD, but other installers do.
const checkRecord = `
import base64, csv, glob, hashlib, zipfile
for path in glob.glob('dist/*.whl'):
    wheel = zipfile.ZipFile(path)
    [record] = [name for name in wheel.namelist() if name.endswith('/RECORD')]
    rows = {name: rest for name, *rest in csv.reader(wheel.read(record).decode().splitlines())}
    assert sorted(rows) == sorted(wheel.namelist()) and rows.pop(record) == ['', '']
    for name, row in rows.items():
        content = wheel.read(name)
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip('=')
        assert row == ['sha256=' + digest, str(len(content))], name
print('py.typed is', 'recorded' if 'sqlite_ssis/py.typed' in rows else 'missing')`

// newestGlibc returns N for the newest GLIBC_2.N that objdump finds among a library's needs.
func newestGlibc(t *testing.T, library string) int {
	var minors []int
	for _, match := range regexp.MustCompile(`GLIBC_(?:2\.(\d+)|ABI_DT_RELR)`).FindAllStringSubmatch(mustRun(t, "", nil, "objdump", "-p", library), -1) {
		minor, err := strconv.Atoi(match[1])
		if err != nil {
			minor = 36
		}
		minors = append(minors, minor)
	}
	newest := slices.Max(minors)
	if os.Getenv("SSIS_PACKAGES") != "" && newest > 17 {
		t.Errorf("the release needs glibc 2.%d, which is more than docs/install.md says", newest)
	}
	return newest
}

// Not every machine has such a Python, so TestInstallWheel also imitates one.
func TestInstallWheelWherePythonLoadsNoExtensions(t *testing.T) {
	if exec.Command("python3", "-c", "import sqlite3; assert not hasattr(sqlite3.Connection, 'load_extension')").Run() != nil {
		t.Skip("python3 can load extensions")
	}
	folder := t.TempDir()
	installWheel(t, folder, "python3", pipInstall)
	got := output(t, exec.Command(pythonIn(t, folder), "-c",
		"import sqlite3, sqlite_ssis; sqlite_ssis.load(sqlite3.connect(':memory:'))"))
	expectPart(t, got, cannotLoad)
}

func TestInstallNpm(t *testing.T) {
	folder := userFolder(t)
	install(t, folder, "npm", "npm install ./dist/sqlite-ssis-"+version(t)+".tgz")
	run := func(t *testing.T, code string) string {
		return mustRun(t, folder, nil, "node", "-e",
			`const ssis = require("sqlite-ssis"); try { `+code+` } catch (e) { console.log(e.message) }`)
	}
	library := run(t, "console.log(ssis.getLoadablePath())")
	expectLicenses(t, filepath.Join(folder, "node_modules/sqlite-ssis/licenses"), library)
	expectCommand(t, folder, "node_modules/.bin/ssis")
	expect(t, run(t, "ssis.load({ loadExtension: console.log })"), library)
	expectPart(t, run(t, "ssis.load({})"), "needs a database that has the method loadExtension")
	expectPart(t, run(t, `Object.defineProperty(process, "platform", { value: "aix" }); ssis.load({ loadExtension() {} })`), "sqlite-ssis has no library for aix-")

	const (
		required = `const Database = require("better-sqlite3"), { load, getLoadablePath } = require("sqlite-ssis");`
		imported = `import Database from "better-sqlite3"; import { load } from "sqlite-ssis";`
	)
	for _, c := range []struct{ file, head, load, want string }{
		{"require.cjs", required, "load(db)", rejectsFound},
		{"import.mjs", imported, "load(db)", rejectsFound},
		{"nofiles.cjs", required, `db.loadExtension(getLoadablePath(), "sqlite3_ssisnofiles_init")`, "files cannot be read"},
	} {
		t.Run(c.file, func(t *testing.T) {
			script := c.head + `const db = new Database(":memory:"); ` + c.load +
				"; try { console.log(db.prepare(`" + rejectsQuery + "`).pluck().get()) } catch (e) { console.log(e.message) }"
			expectPart(t, runWithDriver(t, folder, c.file, script), c.want)
		})
	}

	t.Run("typings", func(t *testing.T) {
		const user = `import { load, getLoadablePath } from "sqlite-ssis";
			load({ loadExtension: (path: string) => path === getLoadablePath() });
			// @ts-expect-error
			load("no database");`
		mustRun(t, folder, nil, nodeTool(t, ".bin/tsc"), "--strict", "--noEmit", "--module", "node16",
			writeFile(t, filepath.Join(folder, "user.cts"), user), writeFile(t, filepath.Join(folder, "user.mts"), user))
	})
}
