//go:build cgo

package control_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

type link struct {
	from, to              int
	on, operation, isTrue string
}

// allows says what a constraint comes to, given how the task before it ended.
func (l link) allows(before string) bool {
	asRequired := l.on == "completion" || (l.on == "failure") == (before == "failure")
	isTrue := l.isTrue == "TRUE"
	return before != "not_reached" &&
		map[string]bool{"": asRequired, "only": isTrue, "and": asRequired && isTrue, "or": asRequired || isTrue}[l.operation]
}

func pick(random *rand.Rand, choices ...string) string { return choices[random.IntN(len(choices))] }

func TestTasksRunExactlyWhenTheirConstraintsAllow(t *testing.T) {
	folder := t.TempDir()
	db := openIn(t, folder)
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		count := 2 + random.IntN(8)
		lines := make([]string, count)
		want := make([]string, count)
		var links []link
		for task := range count { // links lead to higher numbers, so this is an order in which they can be decided
			join := pick(random, "and", "or")
			allowed, refused := 0, 0
			for from := range task {
				if random.IntN(3) > 0 {
					continue
				}
				l := link{
					from, task, pick(random, "success", "failure", "completion"),
					pick(random, "", "only", "and", "or"), pick(random, "TRUE", "FALSE"),
				}
				links = append(links, l)
				lines = append(lines, fmt.Sprintf("link T%d -> T%d | on=%s | op=%s | join=%s | %s",
					from, task, l.on, l.operation, join, l.isTrue))
				if l.allows(want[from]) {
					allowed++
				} else {
					refused++
				}
			}
			want[task] = pick(random, "success", "success", "failure", "skipped")
			lines[task] = fmt.Sprintf(map[string]string{
				"success": "expression T%d | 1", "failure": "expression T%d | 1 / 0", "skipped": "script T%d",
			}[want[task]], task)
			if refused > 0 && (join == "and" || allowed == 0) {
				want[task] = "not_reached"
			}
		}
		random.Shuffle(len(lines), reflect.Swapper(lines))
		outline := strings.Join(lines, "\n")
		write(t, filepath.Join(folder, "p.dtsx"), designer.Outline(outline, seed%2 == 0))
		if refusal := create(db, "p.dtsx"); refusal != "" {
			t.Fatal(refusal)
		}
		whole := "success"
		for _, status := range [...]string{"skipped", "failure"} {
			if slices.Contains(want, status) {
				whole = strings.Replace(status, "skipped", "incomplete", 1)
			}
		}
		got := query(db, "SELECT status FROM run ORDER BY kind = 'Package', name")
		if got != strings.Join(append(want, whole), "\n") {
			t.Fatalf("seed %d gives %q, want %q and %s, for\n%s", seed, got, want, whole, outline)
		}
		for _, l := range links {
			isEarly := fmt.Sprintf("SELECT a.step > b.step FROM run a, run b WHERE a.name = 'T%d' AND b.name = 'T%d'",
				l.from, l.to)
			if strings.Contains(outline, fmt.Sprintf("T%d | on=%s | op=%s | join=and", l.to, l.on, l.operation)) &&
				query(db, isEarly) != "0" {
				t.Fatalf("seed %d runs T%d before T%d, in\n%s", seed, l.to, l.from, outline)
			}
		}
		mustExec(t, db, "DROP TABLE run")
	}
}

func TestOneFlowGivesWhatItGivesAlone(t *testing.T) {
	folder := t.TempDir()
	db := openIn(t, folder)
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 2))
		disposition := func() string { return pick(random, "fail", "ignore", "redirect") }
		outline := fmt.Sprintf(`
flow Load
  file Read | C:\a.csv | Id i4 error=%s | Name wstr,6 truncation=%s
  derive Divide | Share i4 error=%s : 100 / Id
  to Write | T | Share i1 | Name wstr,4 | on=%s
  tofile Lost<Divide.Errors | C:\lost.csv | ErrorCode i4`, disposition(), disposition(), disposition(), disposition())
		content := "Id,Name\n"
		for range random.IntN(40) {
			content += pick(random, "0", "1", "7", "-1", "x", "") + "," +
				pick(random, "a", "", "fives", "much too long", "é") + "\n"
		}
		write(t, filepath.Join(folder, "p.dtsx"), designer.Outline(outline, seed%2 == 0))
		write(t, filepath.Join(folder, "a.csv"), content)
		if refusal := create(db, "p.dtsx"); refusal != "" {
			t.Fatal(refusal)
		}
		for _, c := range [...]struct{ columns, table, function string }{
			{"flow, component, kind, output, rows, failed, code, message, leads_to", "run_paths", "ssis_run"},
			{`flow, component, source, row, "column", action, code, message, inputs`, "run_rejects", "ssis_rejects"},
		} {
			got := query(db, "SELECT "+c.columns+" FROM "+c.table)
			want := query(db, "SELECT "+c.columns+" FROM "+c.function+"('p.dtsx')")
			if got != want {
				t.Fatalf("seed %d: %s has\n%s\nbut %s gives\n%s", seed, c.table, got, c.function, want)
			}
		}
		fails := query(db, "SELECT iif(total(failed) > 0, 'failure', 'success') FROM ssis_run('p.dtsx')")
		if got := query(db, "SELECT status FROM run WHERE kind = 'Package'"); got != fails {
			t.Fatalf("seed %d ends in %s, want %s", seed, got, fails)
		}
		mustExec(t, db, "DROP TABLE run")
	}
}
