package tests

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mattn/go-sqlite3"
)

// lookalikeCells are equal to each other under some affinities and collations, and not under others.
var lookalikeCells = []string{
	"1", "01", "1.0", "1e0", " 1", "1 ", "+1", "2", "0", "-0.0", "0.3", "0.30000000000000004", "1e-9", "2e-9", "Inf", "1e999",
	"a", "A", "a ", "A  ", "é", "É", "b", "",
	"9007199254740993", "9007199254740992", "9.007199254740992e15", "123456789012345678", "1.23456789012346e+17",
	"12345678901234567890", "12345678901234567891", "012345678901234567890",
}

// sqlOnlyValues are those that only SQL can write.
var sqlOnlyValues = []string{"NULL", "1", "1.0", "0.1 + 0.2", "9e999", "x'61'", "9007199254740993", "12345678901234567890"}

// constraintForms use our table as {t}, with its columns {a} and {b}, and an ordinary one as k, with the values {x} and {y}.
var constraintForms = []string{
	"SELECT t.rowid FROM {t} t WHERE {a} {=} {v}",
	"SELECT t.rowid FROM {t} t WHERE {a} {=} {v} OR {b} {=} {v}",
	"SELECT t.rowid FROM {t} t WHERE {a} IN ({v}, {v}, {v})",
	"SELECT t.rowid FROM {t} t WHERE {a} IN (SELECT {x} FROM k)",
	"SELECT t.rowid FROM {t} t WHERE ({a}, {b}) IN (SELECT {x}, {y} FROM k)",
	"SELECT t.rowid FROM {t} t WHERE t.rowid > 2 AND ({a}, {b}) IN (SELECT {x}, {y} FROM k) AND {a} {=} {v}",
	"SELECT t.rowid FROM {t} t WHERE ({a}, {b}) NOT IN (SELECT {x}, {y} FROM k WHERE x NOTNULL AND y NOTNULL)",
	"SELECT t.rowid FROM {t} t WHERE ({a}, {b}) {=} ({v}, {v})",
	"SELECT t.rowid FROM {t} t WHERE ({a}, 1) IN (SELECT {x}, 1 FROM k)",
	"SELECT t.rowid * 100 + k.rowid FROM k JOIN {t} t ON {a} {=} {x}",
	"SELECT t.rowid * 100 + k.rowid FROM k CROSS JOIN {t} t ON {x} {=} {a}",
	"SELECT t.rowid * 100 + k.rowid FROM k LEFT JOIN {t} t ON {a} {=} {x}",
	"SELECT t.rowid * 100 + k.rowid FROM k LEFT JOIN {t} t ON {a} {=} {x} AND {y} {=} {b}",
	"SELECT t.rowid * 100 + k.rowid FROM k LEFT JOIN {t} t ON {a} {=} {x} OR {b} {=} {y}",
	"SELECT t.rowid * 100 + k.rowid FROM k LEFT JOIN {t} t ON {a} {=} {x} AND ({a}, {b}) IN (SELECT {x}, {y} FROM k)",
	"SELECT k.rowid FROM k WHERE EXISTS (SELECT 1 FROM {t} t WHERE {a} {=} {x})",
	"SELECT t.rowid * 100 + u.rowid FROM {t} u JOIN {t} t ON {a} {=} u.s",
	"SELECT t.rowid * 100 + u.rowid FROM {t} u JOIN {t} t ON {a} {=} u.i AND {b} {=} u.s WHERE u.rowid > 1",
	"SELECT t.rowid * 100 + u.rowid FROM {t} u JOIN {t} t ON {a} {=} u.s WHERE ({a}, {b}) IN (SELECT {x}, {y} FROM k)",
}

// TestOurTablesAnswerAsCopiesDo compares a file's table with an ordinary one that has the same cells.
func TestOurTablesAnswerAsCopiesDo(t *testing.T) {
	random := rand.New(rand.NewPCG(18, 1))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	value := func() string {
		return pick("'"+pick(lookalikeCells...)+"'", "'"+pick(lookalikeCells...)+"'", pick(sqlOnlyValues...))
	}
	collated := func(term string) string { return term + pick("", "", "", "", " COLLATE NOCASE", " COLLATE RTRIM") }

	folder := t.TempDir()
	file := "s,z,i,r\n"
	for range 60 {
		file += fmt.Sprintf("%q,%q,%s,%s\n", pick(lookalikeCells...), pick(lookalikeCells...),
			pick("", "1", "2", "0", "a", "A", "9007199254740993"), pick("", "1", "0.3", "1e-9", "9007199254740992", "a"))
	}
	writeFile(t, filepath.Join(folder, "t.csv"), file)
	statements := []string{
		"PRAGMA automatic_index = OFF;", // in some versions its Bloom filter loses rows under RTRIM
		"CREATE VIRTUAL TABLE temp.ours USING ssis_file('t.csv', header=1, s TEXT, z TEXT, i BIGINT, r FLOAT);",
		"CREATE TABLE copy(s TEXT, z TEXT, i BIGINT, r FLOAT);",
		"INSERT INTO copy(rowid, s, z, i, r) SELECT rowid, * FROM ours;",
	}
	for range 20 {
		column := func() string {
			return pick("TEXT", "INT", "REAL", "NUMERIC", "") + pick("", "", " COLLATE NOCASE", " COLLATE RTRIM")
		}
		statements = append(statements, "DROP TABLE IF EXISTS k;", "CREATE TABLE k(x "+column()+", y "+column()+");")
		for range 30 {
			statements = append(statements, "INSERT INTO k VALUES ("+value()+", "+value()+");")
		}
		for _, form := range append(constraintForms, constraintForms...) {
			ours := func() string { return collated("t." + pick("s", "s", "z", "z", "i", "r", "rowid")) }
			for strings.Contains(form, "{v}") {
				form = strings.Replace(form, "{v}", collated("("+value()+")"), 1)
			}
			form = strings.NewReplacer("{a}", ours(), "{b}", ours(), "{=}", pick("=", "=", "IS"),
				"{x}", collated(pick("k.x", "k.x", "+k.x")), "{y}", collated("k.y")).Replace(form)
			rows := func(table string) string {
				found := strings.ReplaceAll(form, "{t}", table)
				return "(WITH found(n) AS (" + found + ") SELECT count(*) || ' ' || total(n * n) FROM found)"
			}
			statements = append(statements, "SELECT 'differs' WHERE "+rows("ours")+" <> "+rows("copy")+";")
		}
	}

	check := func(t *testing.T, statement, got string) {
		if got != "" {
			t.Errorf("%s\n%s", statement, got)
		}
	}
	t.Run("driver", func(t *testing.T) {
		db := openIn(t, folder)
		for _, statement := range statements {
			check(t, statement, query(db, statement))
		}
	})
	t.Run("shell", func(t *testing.T) {
		for i, got := range shellEach(t, folder, statements) {
			check(t, statements[i], got)
		}
	})
}

// TestJoinsLookRowsUp counts the pairs of rows that SQLite has to compare.
func TestJoinsLookRowsUp(t *testing.T) {
	const rows = 300
	folder := t.TempDir()
	file := "word,id,big,tiny\n"
	for i := range rows {
		file += fmt.Sprintf("Word%d,12345678901234%06[1]d,1234567890123%06[1]d,%[1]de-9\n", i)
	}
	writeFile(t, filepath.Join(folder, "t.csv"), file)
	db := openIn(t, folder)
	pairs := 0
	withConnection(t, db, func(c *sqlite3.SQLiteConn) {
		count := func(_, _ int64) bool {
			pairs++
			return true
		}
		if err := c.RegisterFunc("pair", count, false); err != nil {
			t.Fatal(err)
		}
	})
	execute(t, db, `CREATE VIRTUAL TABLE temp.f USING ssis_file('t.csv', big BIGINT, tiny FLOAT);
		CREATE TABLE copy(word TEXT, id TEXT, big INT, tiny REAL);
		INSERT INTO copy(rowid, word, id, big, tiny) SELECT rowid, * FROM f`)
	check := func(from string) {
		pairs = 0
		if got := query(db, "SELECT count(b.word) FROM "+from); got != fmt.Sprint(rows) || pairs > 2*rows {
			t.Errorf("%s gave %s after %d comparisons", from, got, pairs)
		}
	}
	for _, on := range []string{
		"b.word = a.word", "b.word = upper(a.word) COLLATE NOCASE", "b.word = a.word || ' ' COLLATE RTRIM", "b.word IS a.word",
		"b.id = a.id", "b.big = a.big", "b.tiny = a.tiny", "a.word = b.word AND a.id = b.id", "b.rowid = a.rowid",
	} {
		for _, from := range []string{"copy a LEFT JOIN f b", "f a LEFT JOIN f b", "f a JOIN f b", "f a JOIN copy b"} {
			if strings.Contains(on, "COLLATE") && strings.HasSuffix(from, "copy b") {
				continue // that is for SQLite to index
			}
			check(from + " ON pair(a.rowid, b.rowid) AND " + on)
		}
	}
	check("f a JOIN f b ON pair(a.rowid, b.rowid) AND b.word = trim(a.word) AND b.id = trim(a.id) WHERE a.big > 0")
	check("f a JOIN f c ON c.big = a.big JOIN f b ON pair(a.rowid, b.rowid) AND b.word = a.word AND b.id = a.id")
}

// Once rows have been returned it is too late to plan again.
func TestAnInThatWouldLoseRowsLateIsRefused(t *testing.T) {
	db := open(t)
	const in = "SELECT name FROM ssis_functions WHERE (name, 1) IN (SELECT %s, 1)"
	expect(t, query(db, fmt.Sprintf(in, "'len' COLLATE NOCASE")), "LEN")
	expect(t, query(db, "SELECT 1 UNION ALL "+fmt.Sprintf(in, "'LEN'")), "1\nLEN")
	got := query(db, "SELECT 1 UNION ALL "+fmt.Sprintf(in, "'len' COLLATE NOCASE"))
	if got != "1\nLEN" && !strings.Contains(got, "SQLite could lose rows") {
		t.Errorf("got %s", got)
	}
}
