package inputs_test

import (
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

// emptyTable has a column K, and notes its name when it is read.
type emptyTable struct {
	name string
	read *[]string
}

func (emptyTable) Columns() []string { return []string{"K"} }

func (emptyTable) Close() {}

func (e emptyTable) Next([]int, []expr.Value) (int64, error) {
	*e.read = append(*e.read, e.name)
	return 0, io.EOF
}

// run returns the tables that a package reads, in the order of their names, and its errors.
func run(t *testing.T, f *designer.Flow, settings dtsx.Settings, tables ...string) (read, errors string) {
	t.Helper()
	var names []string
	settings.FindTable = func(name string) (dtsx.Table, error) {
		if !slices.Contains(tables, name) {
			return nil, nil
		}
		return emptyTable{name, &names}, nil
	}
	p, err := dtsx.Open(fstest.MapFS{"p.dtsx": {Data: []byte(f.String())}}, "p.dtsx", settings)
	if err != nil {
		return "", err.Error()
	}
	counts, err := p.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, count := range counts {
		if count.Err != nil {
			errors += count.Err.Error() + "\n"
		}
	}
	slices.Sort(names)
	return strings.Join(names, " "), errors
}

func TestTheMostExactNameWins(t *testing.T) {
	f := designer.New(false)
	f.Source("In", "K i4").Set("OpenRowset=[stg].[Users]").Connect("Db", "OLEDB", "Initial Catalog=Sales")
	names := []string{`Package\Load\In`, "In", "Sales.stg.Users", "stg.Users", "Users"}
	for i, want := range names {
		if got, errors := run(t, f, dtsx.Settings{}, names[i:]...); got != want {
			t.Errorf("got %q, want %q: %s", got, want, errors)
		}
	}
}

func TestOneTableNeverServesForTwo(t *testing.T) {
	for _, c := range []struct{ source, reference, tables, read string }{
		{"[stg].[Parts]", "prod.Parts", "Parts", ""},
		{"A.dbo.Parts", "B..Parts", "dbo.Parts", ""},
		{"[stg].[Parts]", "prod.Parts", "Parts stg.Parts", "Parts stg.Parts"},
		{"[dbo].[Parts]", "Parts", "Parts", "Parts Parts"},
		{"A.dbo.Parts", "dbo.Parts", "Parts", "Parts Parts"},
	} {
		f := designer.New(false)
		f.Source("In", "K i4").Set("OpenRowset="+c.source).Lookup("C", "fail", []string{"K"}).
			Set("SqlCommand=select * from " + c.reference)
		read, errors := run(t, f, dtsx.Settings{}, strings.Fields(c.tables)...)
		if read != c.read || strings.Contains(errors, "input: In: the one table") != (c.read == "") {
			t.Errorf("%v: got %q and %s", c, read, errors)
		}
	}
}

func TestSuggestedTablesDoNotClash(t *testing.T) {
	f := designer.New(false)
	f.Source("In", "K i4", "A wstr,5").Set("OpenRowset=Parts").Lookup("C", "fail", []string{"K"}, "B cy").
		Set("SqlCommand=select * from dbo.Parts")
	f.Source("One", "K i4").Set("OpenRowset=stg.Users")
	f.Source("Two", "K i8").Set("OpenRowset=prod.Users")
	f.Source("Query", "X i4")
	f.NextTask("Next")
	f.Source("Query", "Y i4")
	_, errors := run(t, f, dtsx.Settings{})
	got := slices.Compact(regexp.MustCompile(`CREATE TABLE.*`).FindAllString(errors, -1))
	want := []string{
		`CREATE TABLE "Parts"("K" INT, "A" NVARCHAR(5), "B" MONEY)`,
		`CREATE TABLE "stg.Users"("K" INT)`, `CREATE TABLE "prod.Users"("K" BIGINT)`,
		`CREATE TABLE "Package\Load\Query"("X" INT)`, `CREATE TABLE "Package\Next\Query"("Y" INT)`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestGivenFiles(t *testing.T) {
	f := designer.New(false)
	f.FileSource("In", "K i4")
	f.NextTask("Next")
	f.FileSource("Late", "K i4")
	for _, c := range []struct {
		flow  string
		files map[string]string
		want  string
	}{
		{"Load", map[string]string{`Package\Load\In`: "path", "in": "name", "In file": "connection"},
			`there is no file "path"`},
		{"Load", map[string]string{"in": "name", "In file": "connection"}, `there is no file "name"`},
		{"Load", map[string]string{"Late": "x"}, `usage: the settings name "Late", which belongs to a flow that is not run`},
		{"", map[string]string{"Late": "x"}, `Late: there is no file "x"`},
	} {
		if _, errors := run(t, f, dtsx.Settings{Flow: c.flow, Files: c.files}); !strings.Contains(errors, c.want) {
			t.Errorf("%v: got %s", c, errors)
		}
	}
}
