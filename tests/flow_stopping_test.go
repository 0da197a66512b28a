package tests

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

// endlessFlows draws flows whose source never ends, and returns the SQL that makes that source and then runs them.
func endlessFlows(w *workbench) (statements []string) {
	in := w.Source("In", "K i8")
	in.Derive("Slow", `N i4 : LEN(REVERSE(REPLICATE("x", K > 100000 ? 4000 : 1)))`).Split("None", "All : N > 0").
		Aggregate("Total", "N ui8 : all")
	w.file("p.dtsx", w.String())
	const settings = `'{"tables": {"In": "WITH RECURSIVE n(K) AS (SELECT 1 UNION ALL SELECT K + 1 FROM n) SELECT K FROM n"}}'`
	return []string{
		"SELECT count(*) FROM ssis_run('p.dtsx', " + settings + ");",
		"SELECT count(*) FROM ssis_rejects('p.dtsx', " + settings + ");",
		"CREATE VIRTUAL TABLE temp.f USING ssis_flow('p.dtsx', 'Total', " + settings + "); SELECT count(*) FROM f;",
	}
}

// explosiveFlow draws a flow that would run for hours on a small file, without a call of SQLite.
func explosiveFlow(w *workbench) string {
	w.file("In.csv", "K\n"+strings.Repeat("1\n", 200_000))
	one, two := w.FileSource("In", "K i4").Sort("Sorted", "K").Branch("Multicast", "Both")
	one.Join("Pairs", 2, 1, two)
	w.file("p.dtsx", w.String())
	return "SELECT count(*) FROM ssis_run('p.dtsx');"
}

func TestFlowStopsOnCtrlC(t *testing.T) {
	w := newWorkbench(t, false)
	for _, statement := range endlessFlows(w) {
		expectStopOnCtrlC(t, w.folder, statement)
	}
	w = newWorkbench(t, false)
	expectStopOnCtrlC(t, w.folder, explosiveFlow(w))
}

func TestFlowStopsOnACancelledContext(t *testing.T) {
	cancelled := func(w *workbench, statement string) {
		defer expectNothingLeft(t, w.db)()
		ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
		defer cancel()
		if _, err := w.db.ExecContext(ctx, statement); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", statement, err)
		}
	}
	w := newWorkbench(t, false)
	for _, statement := range endlessFlows(w) {
		cancelled(w, statement)
	}
	w = newWorkbench(t, false)
	cancelled(w, explosiveFlow(w))
}

func TestFlowStopsAtALimit(t *testing.T) {
	w := newWorkbench(t, false)
	explosiveFlow(w)
	defer expectNothingLeft(t, w.db)()
	for _, component := range []string{"Pairs", "In"} {
		w.equal(w.create(component)+w.ask("SELECT K FROM flow LIMIT 2"), "1; 1")
	}
}

func TestFlowGivesARareRejectAtOnce(t *testing.T) {
	w := newWorkbench(t, false)
	w.settings = `"tables": {"In": "WITH RECURSIVE n(K) AS (SELECT 1 UNION ALL SELECT K + 1 FROM n) SELECT K FROM n"}`
	w.Source("In", "K i8").Derive("C", "N i8 : 1 / (K - 7)")
	w.equal(w.ask("SELECT row FROM ssis_rejects LIMIT 1"), "7") // no second reject ever comes
}

func TestFlowIsTheSameOnAnyNumberOfCores(t *testing.T) {
	w := newWorkbench(t, false)
	random := rand.New(rand.NewPCG(1, 2))
	var sources []*designer.Rows
	for _, name := range []string{"A", "B"} {
		lines := []string{"K,S"}
		for range 30_000 {
			lines = append(lines, fmt.Sprintf("%d,%x", random.IntN(40_000), random.Uint64()>>random.IntN(10)))
		}
		w.file(name+".csv", strings.Join(lines, "\n"))
		sources = append(sources, w.FileSource(name, "K i2", "S wstr,16"))
	}
	one, two := sources[0].Union("Both", sources[1]).Branch("BDD", "Dealt")
	one.Sort("Sorted", "K").Union("C", two)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var first string
	for _, cores := range []int{1, 2, 8} {
		runtime.GOMAXPROCS(cores)
		got := w.create("C", `"keep_going": true`) + w.ask("SELECT * FROM flow") + w.ask("SELECT source, row FROM ssis_rejects") + w.ask("SELECT * FROM ssis_run")
		first = cmp.Or(first, got)
		if got != first || strings.Count(got, ";") < 60_000 {
			t.Errorf("%d cores give other results: %.200s", cores, got)
		}
	}
}
