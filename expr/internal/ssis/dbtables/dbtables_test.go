//go:build cgo

package dbtables_test

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/dbtables"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/flow"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/inputs"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/privatetest"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

// bench is a flow that is being drawn over a database.
type bench struct {
	*designer.Flow
	t       *testing.T
	session *tsql.Session
	rejects []string
}

func newBench(t *testing.T, script string) *bench {
	db := tsql.Open(tsql.Options{
		Connect:     func() (privatedb.Conn, error) { return privatetest.Open(t), nil },
		Clock:       func() (int64, int64) { return 0, 0 },
		Interrupted: func() error { return nil },
	})
	b := &bench{Flow: designer.New(false), t: t, session: db.Connect("")}
	if _, err := b.session.Run(script, nil); err != nil {
		t.Fatal(err)
	}
	return b
}

func (b *bench) run() *flow.Result {
	b.t.Helper()
	p, loadErr := model.LoadForRun(model.Files{Package: []byte(b.String())}, time.Time{}, nil, nil)
	if loadErr != nil {
		b.t.Fatal(loadErr)
	}
	tables := dbtables.New(func(*model.Component) (*tsql.Session, error) { return b.session, nil }, inputs.NewGiven(nil, nil))
	result, err := flow.Run(b.t.Context(), p.Flows[0], flow.Options{
		World: external.World{Tables: tables, TableWriter: tables, Advisor: inputs.Advisor{}},
		OnReject: func(r flow.Reject) error {
			b.rejects = append(b.rejects, fmt.Sprintf("%d|%s|%s|%s", r.Row, r.Column, r.Action, r.Err.Code))
			return nil
		},
	})
	if err != nil {
		b.t.Fatal(err)
	}
	return result
}

// expect checks the rows of a query, with a bar between values and a semicolon between rows.
func (b *bench) expect(query, want string) {
	b.t.Helper()
	rows, err := b.session.Query(query, nil)
	if err != nil {
		b.t.Fatal(err)
	}
	defer rows.Close()
	var lines []string
	for cursor := rows.Scan(); len(lines) < int(rows.Len()); {
		if _, err := cursor.Next(); err != nil {
			b.t.Fatal(err)
		}
		var cells []string
		for i := range rows.Columns() {
			cells = append(cells, cursor.Export(i).String())
		}
		lines = append(lines, strings.Join(cells, "|"))
	}
	b.equal(strings.Join(lines, "; "), want)
}

func (b *bench) equal(got, want string) {
	b.t.Helper()
	if got != want {
		b.t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestDestinationRules(t *testing.T) {
	const script = `
		CREATE TABLE Src(K int, S nvarchar(9));
		INSERT Src VALUES (1, 'a'), (2, NULL), (1, 'b'), (NULL, 'c'), (-5, 'long');
		CREATE TABLE T(Id int IDENTITY, K int NOT NULL UNIQUE CHECK (K > 0), S nvarchar(2) DEFAULT 'no');`
	const fast, checked = "AccessMode=3", "FastLoadOptions=TABLOCK,CHECK_CONSTRAINTS"
	for _, c := range []struct {
		name, on                    string
		settings                    []string
		loaded, redirected, rejects string
	}{
		{
			name: "row by row", on: "redirect",
			loaded: "1|a; 2|NULL", redirected: "1|b|-1071607683|0; NULL|c|-1071607683|1; -5|long|-1071607688|1",
			rejects: "3||redirect|constraint; 4|K|redirect|constraint; 5|S|redirect|truncation",
		},
		{
			name: "a duplicate takes its batch along", on: "redirect",
			settings: []string{fast, "FastLoadMaxInsertCommitSize=3"},
			loaded:   "-5|lo", redirected: "NULL|c|-1071607683|1; 1|a|-1071607683|0; 2|NULL|-1071607683|0; 1|b|-1071607683|0",
			rejects: "4|K|redirect|constraint; 5|S|ignore|truncation; 1||redirect|constraint; 2||redirect|constraint; 3||redirect|constraint",
		},
		{
			name: "a failing load lists only the culprits", on: "fail", settings: []string{fast, checked},
			loaded:  "1|a; 2|no",
			rejects: "3||fail|constraint; 4|K|fail|constraint; 5|S|ignore|truncation; 5||fail|constraint",
		},
		{
			name: "keep nulls", on: "ignore",
			settings: []string{fast, "FastLoadKeepNulls=true", "FastLoadMaxInsertCommitSize=2"},
			loaded:   "1|a; 2|NULL",
			rejects:  "4|K|ignore|constraint; 5|S|ignore|truncation; 3||ignore|constraint; 5||ignore|constraint",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			b := newBench(t, script)
			// The package has saved a longer S than the table has.
			out := b.Source("In", "K i4", "S wstr,9").Set("OpenRowset=Src").To("Out", c.on, "K i4", "S wstr,9")
			out.Set("OpenRowset=[dbo].[T]").Set(c.settings...).Output("Errors").
				To("Bad", "fail", "K i4", "S wstr,9", "ErrorCode i4", "ErrorColumn i4").Set("OpenRowset=Bad")
			result := b.run()
			b.expect("SELECT K, S FROM T", c.loaded)
			b.expect("SELECT K, S, ErrorCode, CASE ErrorColumn WHEN 0 THEN 0 ELSE 1 END FROM Bad", c.redirected)
			b.equal(strings.Join(b.rejects, "; "), c.rejects)
			b.expect("SELECT COUNT(*) FROM T", fmt.Sprint(result.Counts[1].Rows))
			if (result.Failure != nil) != (c.on == "fail") {
				t.Errorf("got the failure %v", result.Failure)
			}
		})
	}
}

func TestKeepIdentity(t *testing.T) {
	b := newBench(t, "CREATE TABLE T(Id int IDENTITY, N int)")
	b.Source("In", "Id i4", "N i4").Set("AccessMode=2", "SqlCommand=SELECT 7 AS Id, 1 AS N").
		To("Out", "fail", "Id i4", "N i4").Set("OpenRowset=T", "AccessMode=3", "FastLoadKeepIdentity=true")
	b.run()
	b.expect("SELECT * FROM T", "7|1")
}

func TestSourcesSeeTablesAsTheyWere(t *testing.T) {
	b := newBench(t, "CREATE TABLE T(K int, M money); INSERT T VALUES (1, 1.5), (2, 2.5), (3, 3.5)")
	b.Variable("Least", 3, "2", "")
	b.Source("In", "K i4").Set("AccessMode=2", "SqlCommand=SELECT K FROM T WHERE K >= ?",
		`ParameterMapping="Parameter0:Input",User::Least;`).
		Lookup("Find", "fail", []string{"K"}, "M cy").Set("SqlCommand=SELECT K + 1 AS K, M FROM dbo.T").
		To("Out", "fail", "K i4", "M cy").Set("OpenRowset=T")
	b.run()
	b.expect("SELECT K, CAST(M AS decimal(2,1)) FROM T", "1|1.5; 2|2.5; 3|3.5; 2|1.5; 3|2.5")
}

func TestDimensionAndCommand(t *testing.T) {
	b := newBench(t, `
		CREATE TABLE Src(Code varchar(5), Qty int);
		INSERT Src VALUES ('A ', 5), ('b', 2), ('c', -1), ('d', 1);
		CREATE TABLE Dim(Code varchar(5), Qty int CHECK (Qty > 0), Version int);
		INSERT Dim VALUES ('a', 5, 1), ('a', 1, 2), ('b', 2, 2), ('c', 3, 2), ('d', 1, 1);`)
	dimension := b.Source("In", "Code str,5,1252", "Qty i4").Set("OpenRowset=Src").
		Dimension("C", "Code : key", "Qty : changing").
		Set("SqlCommand=SELECT [Code], [Qty] FROM [dbo].[Dim]", "CurrentRowWhere=Version % 2 = 0")
	dimension.Output("Changing").
		Command("Update", "redirect", "UPDATE Dim SET Qty = ? WHERE Code = ? AND Version = 2", "Qty i8", "Code str,5,1252")
	dimension.Output("New").To("Out", "fail", "Code str,5,1252", "Qty i4").Set("OpenRowset=Dim")
	b.run()
	b.expect("SELECT * FROM Dim", "a|5|1; a|5|2; b|2|2; c|3|2; d|1|1; d|1|NULL")
	b.equal(strings.Join(b.rejects, "; "), "3||redirect|sql")
}

func TestWhatCannotRun(t *testing.T) {
	for _, c := range []struct {
		settings   []string
		connection string
		want       string
	}{
		{[]string{"OpenRowset=Absent"}, "", `input: .*{"tables": {"In": "table"}}`},
		{[]string{"OpenRowset=T"}, "", `input: In: its table or query has no column "N"`},
		{[]string{"AccessMode=2", "SqlCommand=SELECT NVL(K, 0) N FROM T"}, "Provider=OraOLEDB.Oracle",
			"unsupported: In: its SQL is not for SQL Server"},
		{[]string{"AccessMode=2", "SqlCommand=SELECT 1 / 0 AS N"}, "", "sql: In: "},
	} {
		b := newBench(t, "CREATE TABLE T(K int)")
		b.Source("In", "N i4").Set(c.settings...).Connect("Db", "OLEDB", c.connection)
		result := b.run()
		got := result.Failure
		if len(result.Skipped) > 0 {
			got = cmp.Or(got, result.Skipped[0].Err)
		}
		if !regexp.MustCompile(c.want).MatchString(fmt.Sprint(got)) {
			t.Errorf("got %v, want %s", got, c.want)
		}
	}
}
