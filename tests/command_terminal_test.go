//go:build unix

package tests

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/creack/pty"

	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

const (
	screenWidth  = 80
	screenHeight = 40
	interrupted  = 130
)

// onTerminal starts the command on a pseudo-terminal, and kills it if a test would otherwise hang.
func onTerminal(t *testing.T, folder string, env []string, args ...string) (*exec.Cmd, *os.File) {
	command := exec.Command(program(t), args...)
	command.Dir = folder
	command.Env = append(append(os.Environ(), "TERM=xterm", "NO_COLOR="), env...)
	terminal, err := pty.StartWithSize(command, &pty.Winsize{Cols: screenWidth, Rows: screenHeight})
	if err != nil {
		lack(t, "pseudo-terminal")
	}
	timer := time.AfterFunc(time.Minute, func() { _ = command.Process.Kill() })
	t.Cleanup(func() {
		timer.Stop()
		terminal.Close()
	})
	return command, terminal
}

// restOf reads until the command has ended, which Linux reports as an error.
func restOf(command *exec.Cmd, terminal io.Reader) ending {
	shown, _ := io.ReadAll(terminal)
	_ = command.Wait() // the status says it all
	return ending{out: string(shown), status: command.ProcessState.ExitCode()}
}

var (
	colourSequence = regexp.MustCompile("\x1b\\[[0-9;]*m")
	progressBar    = regexp.MustCompile("(?s)^.*\r\x1b\\[K")
)

func TestCommandHasColourOnlyOnATerminal(t *testing.T) {
	args := strings.Split(nightlyLine, " | ")
	for setting, wanted := range map[string]bool{"NO_COLOR=": true, "NO_COLOR=1": false, "TERM=dumb": false} {
		got := restOf(onTerminal(t, checkout, []string{setting}, args...))
		got.expect(t, 1, "nightly.dtsx would fail.")
		if colourSequence.MatchString(got.out) != wanted {
			t.Errorf("with %s: %q", setting, got.out)
		}
		page := colourSequence.ReplaceAllString(progressBar.ReplaceAllString(got.out, ""), "")
		for line := range strings.Lines(page) {
			if utf8.RuneCountInString(strings.TrimRight(line, "\r\n")) > screenWidth {
				t.Errorf("this line is too wide: %s", line)
			}
		}
	}
	if got := callSSIS(t, checkout, args...); got.complaints != "" || strings.Contains(got.out, "\x1b") {
		t.Errorf("a pipe got %+v", got)
	}
}

func TestCommandCutsToAScreenful(t *testing.T) {
	const rows = 3000
	var file strings.Builder
	args := []string{"validate", "a.csv"}
	for row := range rows {
		fmt.Fprintln(&file, row)
	}
	for rule := range 12 {
		args = append(args, "--rule", fmt.Sprintf("Id %% 12 != %d", rule))
	}
	folder := folderWith(t, map[string]string{"a.csv": "Id\n" + file.String()})
	got := restOf(onTerminal(t, folder, nil, args...))
	got.expect(t, 1, "3,000 of 3,000 rows", "more causes", "--all")
	if lines := strings.Count(got.out, "\n"); lines >= screenHeight {
		t.Errorf("got %d lines:\n%s", lines, got.out)
	}
	if shown := strings.Count(callSSIS(t, folder, append(args, "--all")...).out, "a.csv:"); shown != rows {
		t.Errorf("--all shows %d rows", shown)
	}
}

func TestCommandStopsAtCtrlC(t *testing.T) {
	const endless = `
variable i int | 0
connection Db OLEDB | Initial Catalog=Sales
for Loop | @i = 0 | @i >= 0 | @i = @i + 1
  sql Work | DECLARE @n int = 0; WHILE @n < 1000 SET @n = @n + 1`
	folder := folderWith(t, map[string]string{"Endless.dtsx": designer.Outline(endless, false)})
	command, terminal := onTerminal(t, folder, nil, "run", "Endless.dtsx", "--save", "run.db", "-o", "run.json")
	screen := bufio.NewReader(terminal)
	for shown := ""; !strings.Contains(shown, "Running Endless.dtsx"); {
		part, err := screen.ReadString('\r')
		if err != nil {
			t.Fatalf("no progress was shown: %q", shown+part)
		}
		shown = part
	}
	fmt.Fprint(terminal, "\x03")
	restOf(command, screen).expect(t, interrupted, "\r\x1b[K", "interrupted")
	expect(t, namesIn(t, folder), "Endless.dtsx")
}

// Nothing reads the pipe, so the command waits where no context reaches it, with a draft of the database on disk.
func TestCommandStopsWhileItWaitsForAPipe(t *testing.T) {
	folder := folderWith(t, map[string]string{"a.csv": "Id\n1\n"})
	if err := syscall.Mkfifo(filepath.Join(folder, "pipe"), 0o600); err != nil {
		t.Fatal(err)
	}
	command, terminal := onTerminal(t, folder, nil, "validate", "a.csv", "--save", "a.db", "-o", "pipe")
	screen := bufio.NewReader(terminal)
	if _, err := screen.ReadString('V'); err != nil { // of the progress bar's label
		t.Fatal(err)
	}
	if err := command.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	restOf(command, screen).expect(t, interrupted, "interrupted")
	expect(t, namesIn(t, folder), "a.csv pipe")
}
