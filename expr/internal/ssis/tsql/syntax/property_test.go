package syntax

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// wholeStatements have spaces between all their tokens. Each name and number occurs once.
var wholeStatements = []string{
	"DELETE FROM t1 WHERE c1 = 101 AND ( c2 IS NULL OR c3 NOT IN ( 102 , 103 ) )",
	"DELETE TOP ( 101 ) a1 OUTPUT c1 INTO t3 FROM t1 AS a2 LEFT JOIN t2 ON c2 = c3 WHERE c4 LIKE 'x1'",
	"UPDATE s1 . t1 SET c1 = c2 + 101 , c3 = CASE WHEN c4 > 102 THEN 'x1' ELSE 'x2' END WHERE c5 BETWEEN 103 AND 104",
	"WITH w1 AS ( SELECT c1 , RANK ( ) OVER ( PARTITION BY c2 ORDER BY c3 DESC ) AS a1 FROM t1 ) DELETE t2 WHERE c4 > 101",
	"INSERT INTO t1 ( c1 , c2 ) VALUES ( 101 , 'x1' ) , ( 102 , CAST ( 103 AS varchar ( 104 ) ) )",
	"INSERT t1 SELECT DISTINCT c1 , MAX ( c2 ) FROM t2 WHERE NOT EXISTS ( SELECT c3 FROM t3 ) GROUP BY c4 HAVING c5 > 101",
	"SELECT TOP 101 c1 AS a1 INTO t1 FROM ( SELECT c2 FROM t2 ) a2 INNER JOIN t3 a3 ON c3 < c4 ORDER BY c5 , c6",
	"MERGE t1 AS a1 USING t2 AS a2 ON c1 = c2 WHEN MATCHED AND c3 > 101 THEN UPDATE SET c4 = 102 " +
		"WHEN NOT MATCHED THEN INSERT ( c5 ) VALUES ( 103 ) WHEN NOT MATCHED BY SOURCE AND c6 = 104 THEN DELETE ;",
	"CREATE TABLE t1 ( c1 int IDENTITY ( 101 , 102 ) NOT NULL , c2 char ( 103 ) DEFAULT 'x1' , " +
		"CONSTRAINT k1 CHECK ( c3 > 104 ) , FOREIGN KEY ( c4 ) REFERENCES t2 ( c5 ) )",
	"ALTER TABLE t1 ADD CONSTRAINT k1 UNIQUE ( c1 , c2 )",
	"CREATE UNIQUE INDEX k1 ON t1 ( c1 , c2 )",
	"TRUNCATE TABLE s1 . t1",
	"DROP TABLE t1 , t2",
	"EXEC p1 101 , @v1 = 'x1'",
}

func misspell(r *rand.Rand, word string) string {
	i := r.IntN(len(word))
	switch r.IntN(3) {
	case 0:
		return word[:i] + word[i+1:]
	case 1:
		return word[:i] + "Q" + word[i+1:]
	}
	return word[:i+1] + word[i:]
}

// A damaged statement may be another that is right, as when a misspelt word becomes an alias. But it is never parsed
// as two, nor as one that lacks any of its names and values, and a script of tables keeps no part of it.
func TestADamagedStatementIsNeverRunInPart(t *testing.T) {
	const misspellings = 20
	r := rand.New(rand.NewPCG(1, 2))
	var refused, parsed int
	for _, statement := range wholeStatements {
		if _, err := Parse(statement); err != nil {
			t.Fatalf("%s: %v", statement, err)
		}
		words := strings.Fields(statement)
		for i := range words {
			for attempt := range 1 + misspellings {
				damaged := slices.Clone(words)
				damaged[i] = ""
				if attempt > 0 {
					damaged[i] = misspell(r, words[i])
				}
				if checkWhole(t, strings.Join(damaged, " ")) {
					parsed++
				} else {
					refused++
				}
			}
		}
	}
	if parsed == 0 || refused < parsed {
		t.Errorf("%d were refused and %d parsed", refused, parsed)
	}
}

// checkWhole reports whether a text is parsed, and fails the test if only a part of it is.
func checkWhole(t *testing.T, text string) bool {
	script, err := Parse(text)
	if err != nil {
		recovered, err := ParseSchema(text)
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range recovered.Batches[0].Stmts {
			if _, ok := s.(*Unparsed); !ok {
				t.Errorf("%s\nleaves %s in a script of tables", text, spell(s))
			}
		}
		return false
	}
	tree := strings.ToLower(spell(script.Batches[0].Stmts))
	if len(script.Batches[0].Stmts) != 1 {
		t.Errorf("%s\nis parsed as %s", text, tree)
	}
	s := newScanner(text, true)
	for token := s.next(); token.kind != endToken; token = s.next() {
		isGrammar := token.kind == reservedToken || token.kind == symbolToken ||
			slices.Contains([]string{"USING", "MATCHED", "SOURCE", "PARTITION"}, token.key)
		if !isGrammar && !strings.Contains(tree, strings.ToLower(strings.TrimLeft(token.text, "0"))) {
			t.Errorf("%s\nloses %s in %s", text, token.text, tree)
		}
	}
	return true
}

func FuzzParse(f *testing.F) {
	for _, c := range readCases(f, "*.sql") {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		script, err := Parse(text)
		if e, ok := errors.AsType[*Error](err); err != nil && (!ok || e.Pos.Line < 1 || e.Message == "") {
			t.Fatalf("the error %v has no position or message", err)
		}
		recovered, schemaErr := ParseSchema(text)
		if e, ok := errors.AsType[*Error](schemaErr); schemaErr != nil && (!ok || e.Code != CodeLimit) {
			t.Fatalf("a script of tables fails with %v", schemaErr)
		}
		if err != nil {
			return
		}
		if strict, lenient := outcome(script, nil, kindOf), outcome(recovered, schemaErr, kindOf); strict != lenient {
			t.Fatalf("it is %s, but as a script of tables %s", strict, lenient)
		}
		for _, batch := range script.Batches {
			Walk(batch, func(n Node) bool {
				if n.Position().Line < 1 {
					t.Fatalf("a %T has no position", n)
				}
				return true
			})
		}
	})
}
