package tests

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
)

// findProgram returns the command that SSIS_COMMAND names. Or it builds one beside this test's own program,
// in a folder that go test removes.
var findProgram = sync.OnceValues(func() (string, error) {
	if path := os.Getenv("SSIS_COMMAND"); path != "" {
		return path, nil
	}
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	path := filepath.Join(filepath.Dir(self), "command", "ssis")
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	if out, err := exec.Command("go", "build", "-buildmode=exe", "-o", path, "../cmd/ssis").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w: %s", err, out)
	}
	return path, nil
})

func program(t *testing.T) string {
	t.Helper()
	path, err := findProgram()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// programOnPath returns the addition to the environment by which a shell finds the command.
func programOnPath(t *testing.T) []string {
	return []string{"PATH=" + filepath.Dir(program(t)) + string(os.PathListSeparator) + os.Getenv("PATH")}
}

// ending is how a program ended.
type ending struct {
	out, complaints string
	status          int
}

func finish(t *testing.T, command *exec.Cmd) ending {
	t.Helper()
	var out, complaints strings.Builder
	command.Stdout = &out
	command.Stderr = &complaints
	if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return ending{out.String(), complaints.String(), command.ProcessState.ExitCode()}
}

// callSSIS runs the command in a folder.
func callSSIS(t *testing.T, folder string, args ...string) ending {
	t.Helper()
	command := exec.Command(program(t), args...)
	command.Dir = folder
	return finish(t, command)
}

// expect checks the status, and that each part is printed. Only a mistake in the call prints no result.
func (e ending) expect(t *testing.T, status int, parts ...string) {
	t.Helper()
	all := e.out + e.complaints
	if e.status != status || status == 2 && e.out != "" {
		t.Errorf("got the status %d, want %d:\n%.3000s", e.status, status, all)
	}
	for _, part := range parts {
		if !strings.Contains(all, part) {
			t.Errorf("got:\n%.3000s\nwant a part:\n%s", all, part)
		}
	}
}

// commandCase is a command line, with bars between its arguments, and what it should give.
type commandCase struct {
	line   string
	status int
	parts  string // of the output, with bars between them
}

func expectCommands(t *testing.T, folder string, cases []commandCase) {
	for _, c := range cases {
		t.Run(c.line, func(t *testing.T) {
			callSSIS(t, folder, strings.Split(c.line, " | ")...).expect(t, c.status, strings.Split(c.parts, " | ")...)
		})
	}
}

// folderWith makes a folder of files, from their paths and contents.
func folderWith(t *testing.T, files map[string]string) string {
	folder := t.TempDir()
	for name, content := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		writeFile(t, path, content)
	}
	return folder
}

func namesIn(t *testing.T, folder string) string {
	entries, err := os.ReadDir(folder)
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return strings.Join(names, " ")
}
