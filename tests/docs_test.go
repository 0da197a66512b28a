//go:build unix

package tests

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

var update = flag.Bool("update", false, "rewrite the docs with what their examples print")

// An example is a fenced block. What it prints is in a text block right below it; without one it must print nothing.
// The SQL blocks of a page share one shell. Every example runs in a folder that has dist/ and docs/.
var example = regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?")

var errorNumber = regexp.MustCompile(`(?m)^(CHECK constraint.*) \(19\)$`) // some shells add it

func TestDocs(t *testing.T) {
	pages, _ := filepath.Glob("../docs/*.md")
	for _, path := range append(pages, "../README.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			page := readFile(t, path)
			if filepath.Base(path) == "functions.md" {
				settle(t, path, page, functionReference(t))
				return
			}
			settle(t, path, page, withOutputs(t, page))
		})
	}
}

func settle(t *testing.T, path, page, want string) {
	if *update {
		writeFile(t, path, want)
		return
	}
	have := strings.Split(page, "\n")
	for i, line := range append(strings.Split(want, "\n"), "(the end)") {
		if shown := append(have, "(the end)")[i]; shown != line {
			t.Fatalf("%s:%d is out of date; `make docs` rewrites it\nhave: %s\nwant: %s", path, i+1, shown, line)
		}
	}
}

// withOutputs runs the examples of a page, and returns the page with what they print.
func withOutputs(t *testing.T, page string) string {
	folder := exampleFolder(t)
	var statements, results []string
	for _, match := range example.FindAllStringSubmatch(page, -1) {
		if match[1] == "sql" {
			statements = append(statements, match[2])
		}
	}
	if statements != nil {
		results = shellEach(t, folder, statements)
	}
	return example.ReplaceAllStringFunc(page, func(block string) string {
		match := example.FindStringSubmatch(block)
		var got string
		switch language, code := match[1], match[2]; language {
		case "text":
			return block
		case "sql":
			got = errorNumber.ReplaceAllString(results[0], "$1")
			results = results[1:]
		case "go":
			got = mustRun(t, "..", nil, "go", "run", writeFile(t, filepath.Join(t.TempDir(), "main.go"), code))
		case "python":
			got = mustRun(t, folder, nil, pythonIn(t, folder), "-c", code)
		case "js":
			got = strings.TrimSuffix(match[3], "\n") // a machine without the driver still checks the rest of the page
			t.Run("js", func(t *testing.T) { got = runWithDriver(t, folder, "example.mjs", code) })
		case "sh":
			got = runCommands(t, folder, code)
		case "yaml":
			checkWorkflow(t, folder, code)
		default:
			t.Fatalf("nothing runs a block of %s", language)
		}
		block = "```" + match[1] + "\n" + match[2] + "```\n"
		if got != "" {
			block += "\n```text\n" + got + "\n```\n"
		}
		return block
	})
}

func exampleFolder(t *testing.T) string {
	folder := t.TempDir()
	docs, _ := filepath.Abs("../docs")
	module := filepath.Join(folder, "sqlite-ssis") // as it looks from a user's own module
	if err := os.Mkdir(filepath.Join(folder, "dist"), 0o755); err != nil {
		t.Fatal(err)
	}
	links := map[string]string{
		"docs":                             docs,
		"dist/" + filepath.Base(extension): extension,
		filepath.Base(module):              filepath.Dir(docs),
	}
	for link, target := range links {
		if err := os.Symlink(target, filepath.Join(folder, link)); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// runCommands runs a block of shell commands. One that calls make is only tried, as these tests are among its targets.
// One that installs a package does so in the folder, and what it prints is left out.
func runCommands(t *testing.T, folder, code string) string {
	if strings.HasPrefix(code, "make") {
		mustRun(t, "..", []string{"MAKEFLAGS=n"}, "sh", "-ec", code)
		return ""
	}
	if installer, _, _ := strings.Cut(code, " install "); installer == "pip" || installer == "npm" {
		install(t, folder, installer, code)
		return ""
	}
	if strings.HasPrefix(code, "go install ") {
		mustRun(t, "..", []string{"GOBIN=" + t.TempDir()}, "sh", "-ec", code)
		return ""
	}
	if strings.Contains(code, "sqlite3 ") {
		shellCommand(t, "", "")
	}
	if callsProgram.MatchString(code) {
		return runProgram(t, folder, code)
	}
	return mustRun(t, folder, nil, "sh", "-c", code)
}

var callsProgram = regexp.MustCompile(`(?m)^ *(\./dist/)?ssis `)

// runProgram runs a block that calls the command. An example may find a failure, but makes no mistake in the call.
func runProgram(t *testing.T, folder, code string) string {
	if err := os.Symlink(program(t), filepath.Join(folder, "dist/ssis")); err != nil && !os.IsExist(err) {
		t.Fatal(err)
	}
	command := exec.Command("bash", "-c", `trap 'case $? in 1 | 3) ;; *) exit 2 ;; esac' ERR; exec 2>&1`+"\n"+code)
	command.Dir = folder
	command.Env = append(append(os.Environ(), "GITHUB_STEP_SUMMARY=summary"), programOnPath(t)...)
	got := finish(t, command)
	if got.status == 2 {
		t.Errorf("%s\n%s", code, got.out)
	}
	return strings.TrimRight(got.out, "\n")
}

// checkWorkflow runs the script of a step of GitHub Actions, and looks for the report that the next step publishes.
func checkWorkflow(t *testing.T, folder, code string) {
	parts := regexp.MustCompile(`(?s)run: \|\n(.*?)\n- .*report_paths: (\S+)`).FindStringSubmatch(code)
	if parts == nil {
		t.Fatalf("this workflow has no script or no report:\n%s", code)
	}
	runProgram(t, folder, parts[1])
	expectPart(t, readFile(t, filepath.Join(folder, parts[2])), "<testcase ")
	expectPart(t, readFile(t, filepath.Join(folder, "summary")), "### Tasks")
}

// python returns one whose sqlite3 module can load extensions; not every build's can.
func python(t *testing.T) string {
	for _, name := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(name, "-c", "import sqlite3; sqlite3.Connection.load_extension").Run() == nil {
			return name
		}
	}
	lack(t, "Python that loads SQLite extensions")
	return ""
}

func functionReference(t *testing.T) string {
	page := `# Functions

This page is generated from the declarations that the type checker uses; ` + "`ssis_functions`" + ` has the same list.
A NULL argument gives NULL, except in ` + "`ISNULL` and `REPLACENULL`" + `. [The language](language.md) has the date parts and the lengths of string results.

| Function | Type | Gives | Example | Result |
|---|---|---|---|---|
`
	db := open(t)
	for _, f := range expr.Functions() {
		page += fmt.Sprintf("| `%s` | %s | %s | `%s` | `%s` |\n", f.Signature, f.Returns,
			f.Description, f.Example, query(db, "SELECT ssis_text(?)", f.Example))
	}
	return page
}

func TestDocsShowEveryErrorCode(t *testing.T) {
	page := readFile(t, "../docs/errors.md")
	codes := regexp.MustCompile(`(?m)^\tCode(\w+) += `).FindAllStringSubmatch(readFile(t, "../expr/error.go"), -1)
	for _, match := range codes {
		code := strings.ToLower(regexp.MustCompile(`([a-z])([A-Z])`).ReplaceAllString(match[1], "${1}_$2"))
		hasSection := strings.Contains(page, "## `"+code+"`")
		hasExample := regexp.MustCompile(`(?m)(^|: )` + code + ": ").MatchString(page)
		neverRaised := code == "internal"
		if !hasSection || !hasExample && !neverRaised {
			t.Errorf("%s has no section with an example", code)
		}
	}
	if !slices.ContainsFunc(codes, func(match []string) bool { return match[1] == "Syntax" }) {
		t.Error("the codes were not found")
	}
}

func TestDocsGateFailsWithoutRows(t *testing.T) {
	var gate string
	for _, match := range example.FindAllStringSubmatch(readFile(t, "../docs/validation.md"), -1) {
		if strings.Contains(match[2], "TABLE gate") {
			gate = strings.Replace(match[2], "docs/samples/orders.csv", "t.csv", 1)
		}
	}
	for content, passes := range map[string]bool{"Id,Qty\n1,5\n": true, "Id,Qty\n1,0\n": false, "Id,Qty\n": false, "": false} {
		folder := exampleFolder(t)
		writeFile(t, filepath.Join(folder, "t.csv"), content)
		if got := runCommands(t, folder, gate); passes != (got == "") {
			t.Errorf("%q: got %q", content, got)
		}
	}
}

func TestDemoIsTheSameWithoutAShell(t *testing.T) {
	embedded := mustRun(t, "..", nil, "go", "run", "./docs/samples/demo", "docs/samples/demo.sql")
	if lines := strings.Count(embedded, "\n"); lines > 23 || !strings.Contains(embedded, `line 5  error  {"Qty":"two"`) {
		t.Errorf("got %d lines:\n%s", lines, embedded)
	}
	expect(t, shell(t, ".cd ..\n.read docs/samples/demo.sql"), embedded)
}
