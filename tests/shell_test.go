//go:build unix

package tests

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
	"unicode/utf16"
)

func TestShellLoadsAgain(t *testing.T) {
	const call = "SELECT ssis_eval('1 + 1'), count(*) FROM ssis_inputs('a');\n"
	got := shell(t, call+load()+call+".open :memory:\n"+load()+call+"SELECT load_extension('"+extension+"') IS NULL;\n"+call)
	expect(t, got, "2|1\n2|1\n2|1\n1\n2|1")
}

func TestShellStopsOnCtrlC(t *testing.T) {
	for _, endless := range []string{
		endlessRows + "SELECT sum(ssis_eval('i % 2', 'i', i)) FROM n;",
		endlessScan,
		strings.Replace(endlessScan, "i > 0", `LEN(REVERSE(REPLICATE("x", 9000000 + i))) > 0`, 1),
		strings.Replace(endlessScan, "i > 0", `LEN(REVERSE(REPLICATE("x", i > 100000 ? 60000000 : 1))) > 0`, 1),
	} {
		expectStopOnCtrlC(t, "", endless)
	}
}

func expectStopOnCtrlC(t *testing.T, folder, endless string) {
	t.Helper()
	command := shellCommand(t, ":memory:", "SELECT 'started';\n"+endless+"\n")
	command.Dir = folder
	var complaints strings.Builder
	command.Stderr = &complaints
	out, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	_, _ = bufio.NewReader(out).ReadString('\n')
	time.Sleep(200 * time.Millisecond)
	_ = command.Process.Signal(os.Interrupt)
	watchdog := time.AfterFunc(time.Minute, func() { _ = command.Process.Kill() })
	_ = command.Wait()
	watchdog.Stop()
	if !command.ProcessState.Exited() || !strings.Contains(complaints.String(), "interrupted") {
		t.Errorf("%s\n%v: %.500s", endless, command.ProcessState, &complaints)
	}
}

func TestShellEndsQuietlyOnAClosedPipe(t *testing.T) {
	command := shellCommand(t, ":memory:", endlessRows+"SELECT ssis_eval('HEX(i)', 'i', i) FROM n;\n")
	var complaints strings.Builder
	command.Stderr = &complaints
	out, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	_, _ = io.CopyN(io.Discard, out, 1000)
	out.Close()
	watchdog := time.AfterFunc(time.Minute, func() { _ = command.Process.Kill() })
	defer watchdog.Stop()
	_ = command.Wait()
	if command.ProcessState.Sys().(syscall.WaitStatus).Signal() != syscall.SIGPIPE || complaints.Len() > 0 {
		t.Errorf("%v: %.500s", command.ProcessState, &complaints)
	}
}

func TestShellIndexHoldsInAnotherTimeZone(t *testing.T) {
	file := filepath.Join(t.TempDir(), "kept.db")
	in := func(zone, script string) string {
		command := shellCommand(t, file, script+`SELECT ssis_eval('DATEDIFF("mi", GETUTCDATE(), GETDATE())');`)
		command.Env = append(os.Environ(), "TZ="+zone, "LC_ALL=tr_TR.UTF-8")
		return output(t, command)
	}
	expect(t, in("Asia/Kolkata", `CREATE TABLE t(at, day AS (ssis_pure('(DT_WSTR,30)(DT_DATE)DATEADD("hh", 1, #1)', at)) STORED);
		CREATE INDEX by_hour ON t(ssis_pure('DATEPART("hh", #1)', at), day);
		INSERT INTO t VALUES ('2024-03-10 02:30:00'), ('2024-11-03T01:30:00-04:00'), ('1/2/2024');`+"\n"), "330")
	expect(t, in("Pacific/Honolulu", "PRAGMA integrity_check; SELECT day FROM t;\n"),
		"ok\n3/10/2024 3:30:00 AM\n11/3/2024 6:30:00 AM\n1/2/2024 1:00:00 AM\n-600")
}

// Each file has the same two rows, as some program saves them.
func TestShellImportedFiles(t *testing.T) {
	for name, c := range map[string]struct {
		locale            int
		separator, header string
		rows              string
	}{
		"plain":     {1033, ",", "", "Café,1234.5,2019-03-04 17:06:00,1\nx,,,0\n"},
		"Excel, US": {1033, ",", "\uFEFF", "Café,\"$1,234.50 \",3/4/2019 5:06 PM,TRUE\r\nx, , ,FALSE\r\n"},
		"Excel, UK": {2057, ",", "", "Café,\"£1,234.50\",04/03/2019 17:06,true\r\nx,,,false\r\n"},
		"Excel, DE": {1031, ";", "", "Caf\xe9;1.234,50;04.03.2019 17:06;-1\r\nx;;;0\r\n"},
		"Excel, FR": {1036, ";", "", "Café;1\u202F234,50\u00A0€;4 mars 2019 17:06;1\nx;\u00A0;;0\n"},
		"a program": {1033, ",", "", "Café,1.2345E+3,2019-03-04T19:06:00.000+02:00,1.0\nx,,,0.0\n"},
	} {
		names := strings.ReplaceAll("name,price,at,paid\n", ",", c.separator)
		file := writeFile(t, filepath.Join(t.TempDir(), "t.csv"), c.header+names+c.rows)
		got := shell(t, fmt.Sprintf(`.mode csv
.separator %s
.import '%s' t
.mode list
SELECT ssis_text('x', '(DT_STR,9,1252) x', name), ssis_text('x', '(DT_CY) x', price, '@LocaleID', %d),
  ssis_text('x', '(DT_DBTIMESTAMP) x', at, '@LocaleID', %[3]d), ssis_text('x', '(DT_BOOL) x', paid) FROM t;`,
			c.separator, file, c.locale))
		if want := "Café|1234.5000|2019-03-04 17:06:00|True\nx|||False"; got != want {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
}

func TestShellPackageCallsRun(t *testing.T) {
	const sample = "../docs/samples/packages/load-orders.dtsx"
	wide := []byte{0xFF, 0xFE}
	for _, unit := range utf16.Encode([]rune(strings.ReplaceAll(strings.TrimPrefix(readFile(t, sample), "\uFEFF"), "\n", "\r\n"))) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	list := func(path string) string {
		return shell(t, "SELECT 'SELECT ' || call || ' IS NOT NULL FROM t;' FROM ssis_package(readfile('"+path+
			"'), readfile('../docs/samples/packages/Project.params'));")
	}
	calls := list(sample)
	expect(t, list(writeFile(t, filepath.Join(t.TempDir(), "utf16.dtsx"), string(wide))), calls)
	got := shell(t, "CREATE TABLE t AS SELECT 1 Id, 'a' Customer, 2 Qty, 3.5 Price, "+
		"'2024-01-01' Ordered, '2024-01-02' Shipped, 7 Total, 1 DaysToShip;\n"+calls)
	if strings.Trim(got, "01\n") != "" || strings.Count(got, "1") < 5 {
		t.Errorf("%s\ngave\n%s", calls, got)
	}
}

// The rule would take an hour, in which SQLite itself does nothing.
func TestShellProgressHandlerStopsLongWork(t *testing.T) {
	const slowRule = `LEN(REVERSE(REPLICATE("x", 9000000 + i))) > 0`
	const source = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100000) SELECT i FROM n"
	path := filepath.Join(t.TempDir(), "t.csv")
	got := shell(t, ".headers on\n.once '"+path+"'\n"+source+`;
.headers off
CREATE VIRTUAL TABLE temp.t USING ssis_file('`+path+`', i INT);
.progress 20000 --limit 3 --quiet --once
SELECT count(*) FROM ssis_validate('t', '`+slowRule+`');
SELECT count(*) FROM ssis_validate('SELECT 1', 'FALSE');
`)
	if !strings.Contains(got, "interrupted") || !strings.Contains("\n"+got+"\n", "\n1\n") {
		t.Errorf("got %s", got)
	}
}
