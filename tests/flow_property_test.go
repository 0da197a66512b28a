package tests

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

const propertyRounds = 12

// randomTable fills a table with the columns Id, K, S, N and M, of few distinct values, and returns its source.
func randomTable(w *workbench, random *rand.Rand, name string) *designer.Rows {
	words := []string{"", "a", "A", "a b", "a-b", "ab", "á", "ß", "ss", "_x", "10", "9", "the same long start one",
		"the same long start two", "𝄞"}
	orNull := func(value string) string {
		if random.IntN(8) == 0 {
			return "NULL"
		}
		return value
	}
	var rows []string
	for id := range 1 + random.IntN(700) {
		rows = append(rows, fmt.Sprintf("(%d, %s, %s, %s, %s)", id, orNull(fmt.Sprint(random.IntN(40)-20)),
			orNull("'"+words[random.IntN(len(words))]+"'"),
			orNull(fmt.Sprint(random.Int64N(1<<40)-1<<39)), orNull(fmt.Sprint(float64(random.IntN(4000)-2000)/4))))
	}
	w.table(name+"(Id, K, S, N, M)", strings.Join(rows, ", "))
	return w.Source(name, "Id i4", "K i4", "S wstr,30", "N i8", "M numeric,20,2")
}

// eachRound runs a property on tables from fixed seeds.
func eachRound(t *testing.T, property func(w *workbench, random *rand.Rand)) {
	for seed := range uint64(propertyRounds) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			property(newWorkbench(t, seed%2 == 1), rand.New(rand.NewPCG(seed, 1)))
		})
	}
}

// same checks that the component C gives the rows of a query, in its order.
func (w *workbench) same(columns, statement string) {
	w.t.Helper()
	want := w.ask(statement)
	if strings.Contains(want, "error") || strings.Contains(want, "no such") {
		w.t.Fatal(want)
	}
	w.rows("C", columns, want)
}

func TestDerivedColumnEqualsEval(t *testing.T) {
	numbers := []string{"K", "N", "M", "7", "2.5", "LEN(S)", "(DT_I2)N", "(DT_I4)S", "REPLACENULL(K, 1)", "(K > 0 ? M : N)"}
	eachRound(t, func(w *workbench, random *rand.Rand) {
		pick := func() string { return numbers[random.IntN(len(numbers))] }
		operator := func() string { return string("+-*/"[random.IntN(4)]) }
		source := "(DT_WSTR,60)(" + pick() + operator() + "(" + pick() + operator() + pick() + `)) + UPPER(RIGHT(S, 2))`
		randomTable(w, random, "T").Derive("C", "R wstr,70 error=ignore : "+source)
		w.same("quote(R)", "SELECT quote(ssis_try('"+source+"', '(DT_I4) K', K, '(DT_I8) N', N, '(DT_NUMERIC,20,2) M', M, '(DT_WSTR,30) S', S)) FROM T")
	})
}

func TestSortEqualsOrderBy(t *testing.T) {
	eachRound(t, func(w *workbench, random *rand.Rand) {
		var keys, terms []string
		for _, i := range random.Perm(4)[:1+random.IntN(3)] {
			key := "KSNM"[i : i+1]
			term := [...]string{"K", "ssis_sort_key(S)", "N", "M"}[i]
			if random.IntN(2) == 0 {
				key = "-" + key
				term += " DESC"
			}
			keys = append(keys, key)
			terms = append(terms, term)
		}
		randomTable(w, random, "T").Sort("C", keys...)
		w.same("Id, S, N, M", "SELECT Id, S, N, M + 0.0 FROM T ORDER BY "+strings.Join(terms, ", ")+", Id")
	})
}

func TestAggregateEqualsGroupBy(t *testing.T) {
	eachRound(t, func(w *workbench, random *rand.Rand) {
		key := [...]string{"K i4", "S wstr,30"}[random.IntN(2)]
		randomTable(w, random, "T").Aggregate("C", key+" : by "+key[:1], "A ui8 : all", "B ui8 : count N", "C ui8 : distinct S",
			"D i8 : sum N", "E numeric,30,2 : sum M", "F r8 : average N", "G numeric,20,2 : min M", "H i8 : max N")
		w.same("*", "SELECT "+key[:1]+", count(*), count(N), count(DISTINCT S), sum(N), sum(M + 0.0), avg(N), min(M + 0.0), max(N) FROM T GROUP BY 1 ORDER BY min(Id)")
	})
}

func TestLookupEqualsSubquery(t *testing.T) {
	eachRound(t, func(w *workbench, random *rand.Rand) {
		randomTable(w, random, "C")
		w.Flow = designer.New(false)
		randomTable(w, random, "T").Lookup("C", "ignore", []string{"K", "S"}, "Id")
		w.same("Id", "SELECT coalesce((SELECT min(Id) FROM C WHERE K IS T.K AND S IS T.S), Id) FROM T")
	})
}

func TestMergeJoinEqualsJoin(t *testing.T) {
	eachRound(t, func(w *workbench, random *rand.Rand) {
		joinType := random.IntN(3)
		equal := [...]string{"=", "IS"}[random.IntN(2)]
		randomTable(w, random, "L").Sort("Left", "-K", "S").
			Join("C", joinType, 2, randomTable(w, random, "R").Sort("Right", "-K", "S")).
			Set(fmt.Sprint("TreatNullsAsEqual=", equal == "IS"))
		w.create("C")
		w.equal(w.ask("SELECT Id, Id2 FROM flow ORDER BY 1, 2"), w.ask(fmt.Sprintf(`
			WITH A AS MATERIALIZED (SELECT Id, K, ssis_sort_key(S) AS S FROM L), B AS MATERIALIZED (SELECT Id, K, ssis_sort_key(S) AS S FROM R)
			SELECT A.Id, B.Id FROM A %s JOIN B ON A.K %s B.K AND A.S %[2]s B.S ORDER BY 1, 2`, [...]string{"FULL", "LEFT", "INNER"}[joinType], equal)))
	})
}

// In a random chain of components, all that leaves one, or fails in it, is what came from the one before.
func TestEveryRowIsAccountedFor(t *testing.T) {
	eachRound(t, func(w *workbench, random *rand.Rand) {
		rows := randomTable(w, random, "T")
		chain := []string{"T"}
		for step := range 5 {
			name := fmt.Sprint("C", step)
			on := [...]string{"fail", "redirect", "ignore"}[random.IntN(3)]
			switch random.IntN(4) {
			case 0:
				rows = rows.Derive(name, fmt.Sprintf("D%d i4 error=%s : 9 / (K - %[1]d)", step, on))
			case 1:
				rows = rows.Convert(name, fmt.Sprintf("V%d wstr,3 truncation=%s : S", step, on))
			case 2:
				rows = rows.Split(name, fmt.Sprintf("Aside error=%s : K == %d", on, step))
			default:
				w.table(name+"(K)", "(1), (2), (NULL), (-3), (5), (8), (9), (10), (11), (12), (-7), (-8)")
				rows = rows.Lookup(name, on, []string{"K"})
			}
			chain = append(chain, name)
		}
		w.file("p.dtsx", w.String())
		w.exec("CREATE TABLE counts AS SELECT * FROM ssis_run('p.dtsx'); CREATE TABLE rejects AS SELECT * FROM ssis_rejects('p.dtsx')")
		arrived := w.ask("SELECT count(*) FROM T")
		for _, name := range chain {
			of := " WHERE component = '" + name + "'"
			w.equal(w.ask("SELECT sum(rows + failed) FROM counts"+of), arrived)
			w.equal(w.ask("SELECT sum(failed), total(rows) FILTER (WHERE output = 'Errors') FROM counts"+of),
				w.ask("SELECT count(*) FILTER (WHERE action = 'fail'), total(action = 'redirect') FROM rejects"+of))
			arrived = w.ask("SELECT rows FROM counts" + of + " AND output IN ('Output', 'Other')")
			w.rows(name, "count(*)", arrived)
		}
	})
}
