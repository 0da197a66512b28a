//go:build cgo

package query_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

func isLimit(err error) bool {
	e, ok := errors.AsType[*syntax.Error](err)
	return ok && e.Code == syntax.CodeLimit
}

// checkAccepted fails the test if a text is translated to SQL that SQLite rejects. It reports whether it was translated.
func (f *fixture) checkAccepted(t *testing.T, text string) bool {
	p, err := f.translate(text)
	if _, ours := errors.AsType[*syntax.Error](err); ours {
		return false
	}
	if err != nil {
		t.Fatalf("%.2000s\nfails with an error that is not ours: %v", text, err)
	}
	stmt, err := f.conn.Prepare(p.SQL)
	if err != nil {
		t.Errorf("%.2000s\nSQLite rejects %.2000s\n%v", text, p.SQL, err)
		return true
	}
	stmt.Close()
	return true
}

// FuzzTranslate changes the text of the cases.
func FuzzTranslate(f *testing.F) {
	for _, c := range readCases(f) {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) { newFixture(t).checkAccepted(t, text) })
}

// FuzzGenerated makes statements by the grammar, which reach combinations that changed bytes seldom do.
func FuzzGenerated(f *testing.F) {
	f.Add(uint64(1))
	f.Add(uint64(2))
	f.Fuzz(func(t *testing.T, seed uint64) {
		const statements = 1000
		db := newFixture(t)
		translated := 0
		g := generator{Rand: rand.New(rand.NewPCG(seed, 0))}
		for i := 0; i < statements && !t.Failed(); i++ {
			if db.checkAccepted(t, g.expand("<statement>", 0)) {
				translated++
			}
		}
		if translated < statements/10 && !t.Failed() {
			t.Errorf("only %d of %d statements were translated", translated, statements)
		}
	})
}

// grammar has the forms of each <rule>. The first is the shortest. Every table has a column id, and every FROM
// the alias a, so that most statements are right. A # is a new number.
var grammar = map[string][]string{
	"statement": {
		"<query>", "<query> ORDER BY 1", "<select> ORDER BY <value> DESC", "SET @n = <scalar>",
		"WITH c AS (<query>) SELECT <value> id FROM c a, c b WHERE <cond>",
		"UPDATE a SET id = <value> FROM <from> WHERE <cond>", "DELETE a OUTPUT deleted.id FROM <from>",
		"MERGE team a USING <table> b ON <cond> WHEN MATCHED AND <cond> THEN UPDATE SET id = <value> " +
			"WHEN MATCHED THEN DELETE WHEN NOT MATCHED BY SOURCE THEN DELETE OUTPUT $action, b.id;",
	},
	"query": {"<select>", "<select>", "<select>", "<select> <operator> <select>", "(<query>) <operator> (<query>)"},
	"select": {
		"SELECT a.id FROM <from>", "SELECT <value> id FROM <from> WHERE <cond>", "SELECT DISTINCT <value> id FROM <from>",
		"SELECT <window> id FROM <from>", "SELECT <aggregate> id FROM <from>", "SELECT <value> id",
		"SELECT TOP (@n) <value> id FROM <from>", "SELECT <aggregate> + <scalar> id FROM <from> HAVING <aggregate> > 1",
		"SELECT <value> id FROM <from> GROUP BY a.id HAVING <cond> OR <aggregate> > 1",
		"SELECT <window> id FROM <from> GROUP BY a.id", "SELECT SUM(<aggregate>) OVER (ORDER BY <aggregate>) id FROM <from>",
		"SELECT <aggregate> id FROM <from> GROUP BY <value>",
	},
	"operator": {"UNION", "UNION ALL", "EXCEPT"},
	"from": {
		"<table> a", "<table> a", "<table> a <join> <table> b ON <cond>", "<table> b# <join> <table> a ON <cond>",
		"<table> b#, <from>", "<table> b# <join> (<table> a <join> <table> b# ON <cond>) ON <cond>",
	},
	"join": {"JOIN", "LEFT JOIN", "RIGHT JOIN", "FULL JOIN"},
	"table": {
		"team", "person", "stage.team", "(<query>)", "(SELECT TOP 2 <value> id FROM <from> ORDER BY <value>)",
		"(SELECT * FROM (VALUES (<scalar>), (1)) v (id))",
	},
	"value": {
		"a.id", "a.id", "a.id", "a.id", "<scalar>", "<value> + <value>", "COALESCE(<value>, <value>)", "-<value>",
		"CASE WHEN <cond> THEN <value> ELSE <value> END", "CAST(<value> AS varchar(9))", "(SELECT a.id)",
		"(SELECT b.id FROM team b WHERE a.id = 1)", "(SELECT COUNT(*) FROM team b WHERE <cond>)",
	},
	"scalar":    {"@n", "1", "1 + 1", "NULL", "1.5", "'2'", "1e0", "(<query>)", "(<query>)", "LEN(NEWID())"},
	"aggregate": {"COUNT(*)", "MAX(<value>)", "AVG(<value>)", "SUM(DISTINCT <value>)", "COALESCE(1, MIN(a.id))"},
	"window": {
		"COUNT(*) OVER ()", "RANK() OVER (PARTITION BY <value> ORDER BY <value>)",
		"AVG(<value>) OVER (ORDER BY <value> ROWS 1 PRECEDING)", "MAX(<value>) OVER (ORDER BY <value>, <value>)",
	},
	"cond": {
		"a.id = 1", "<value> = <value>", "<value> IS NULL", "NOT <cond>", "<cond> AND <cond>", "(<cond> OR <cond>)",
		"<value> IN (<query>)", "<value> NOT IN (<value>, <value>)", "EXISTS (<query>)", "<value> LIKE '1%'",
		"<value> BETWEEN <value> AND <value>",
	},
}

type generator struct {
	*rand.Rand
	numbers int
}

// expand replaces each rule in a form by one of its own, which is the shortest the more often the deeper it is.
func (g *generator) expand(form string, depth int) string {
	const deepest = 9
	for strings.Contains(form, "#") {
		g.numbers++
		form = strings.Replace(form, "#", fmt.Sprint(g.numbers), 1)
	}
	var text strings.Builder
	for {
		before, rest, found := strings.Cut(form, "<")
		text.WriteString(before)
		if !found {
			return text.String()
		}
		var rule string
		rule, form, _ = strings.Cut(rest, ">")
		choice := 0
		if g.IntN(deepest) >= depth-2 {
			choice = g.IntN(len(grammar[rule]))
		}
		text.WriteString(" " + g.expand(grammar[rule][choice], depth+1))
	}
}
