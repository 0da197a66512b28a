package tests

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

func TestFlowVariablesAndProperties(t *testing.T) {
	const int32Code, stringCode = 3, 8
	inBothFormats(t, "variables", func(w *workbench) {
		w.Variable("Rate", int32Code, "2", "")
		w.Variable("Double", int32Code, "0", "@[User::Rate] * 2")
		w.table("In(N)", "(10)")
		w.Source("In", "N i4").Derive("C", "R i4 : N * @Double + @[$Project::Extra]")
		w.reports("C", "input|C: the expression for R: @[$Project::Extra] is a project parameter",
			`{"variables": {"$Project::Extra": ...}}`)
		for settings, want := range map[string]string{
			`"$Project::Extra": 1`: "41", `"@[$Project::Extra]": 1, "User::Rate": "3"`: "61", `"Extra": 1, "Double": 5`: "51",
		} {
			w.settings = `"variables": {` + settings + `}`
			w.rows("C", "R", want)
		}
		w.settings = `"variables": {"User::Rat": 1}`
		w.contains(w.create("C"), "usage: the package has no variable or parameter \"User::Rat\". Did you mean User::Rate?")
		w.settings = `"variables": {"Rate": 1.5}`
		w.contains(w.create("C"), `usage: the value for "Rate" is not a DT_I4`)
	})
	inBothFormats(t, "property expressions", func(w *workbench) {
		w.Variable("Day", stringCode, "mon", "")
		w.file("orders-MON.csv", "N\n1\n5\n")
		w.file("orders-tue.csv", "Title\nN\n7\n")
		w.FileSource("In", "N i4").FormatExpression("ConnectionString", `"C:\\in\\orders-" + @Day + ".csv"`).
			FormatExpression("HeaderRowsToSkip", `@Day == "tue" ? 1 : 0`).Split("C", "Big : N > 100")
		w.TaskExpression("[C].[Big].[FriendlyExpression]", `"N > " + (DT_WSTR,1)LEN(@Day)`)
		w.rows("C.Big", "N", "5")
		w.settings = `"variables": {"Day": "tue"}`
		w.rows("C.Big", "N", "7")
		w.TaskExpression("Disable", `@Day == "tue"`)
		w.equal(w.ask("SELECT count(*) FROM ssis_run"), "0")
		w.contains(w.ask("SELECT * FROM ssis_rejects"), "no Data Flow Task that is enabled")
		w.settings += `, "flow": "load"`
		w.counts("In", "Output 1")
	})
	t.Run("the files of the project", func(t *testing.T) {
		w := newWorkbench(t, false)
		w.file("real.csv", "N\n1\n")
		in := w.FileSource("In", "N i4").FormatExpression("ConnectionString", "@[$Project::File]")
		connection := in.MoveConnectionToProject()
		w.reports("In", "input|In: its Flat File connection manager is missing")
		w.file("In file.conmgr", connection)
		w.reports("In", "the property expression for ConnectionString cannot be applied: @[$Project::File] is a project parameter")
		parameters := `<Parameters><Parameter Name="File"><Properties><Property Name="DataType">18</Property>` +
			`<Property Name="Value">D:\secret\real.csv</Property><Property Name="Sensitive">%d</Property></Properties></Parameter></Parameters>`
		w.file("project.params", fmt.Sprintf(parameters, 0))
		w.rows("In", "N", "1")
		w.file("project.params", fmt.Sprintf(parameters, 1))
		if said := w.ask("SELECT * FROM ssis_run"); !strings.Contains(said, "is sensitive") || strings.Contains(said,
			"real.csv") {
			t.Errorf("got %s", said)
		}
	})
}

func TestFlowFindsFiles(t *testing.T) {
	w := newWorkbench(t, false)
	if err := os.Mkdir(filepath.Join(w.folder, "data"), 0o755); err != nil {
		t.Fatal(err)
	}
	in := w.FileSource("In", "N i4")
	in.Derive("C", `S wstr,9 : N + "x"`).To("Out", "fail", "N i4")
	w.equal(w.ask("SELECT component, rows IS NULL, code FROM ssis_run"), "In|1|input; C|1|type; Out|1|input")
	if said := w.ask("SELECT message FROM ssis_run LIMIT 1"); !strings.Contains(said,
		`no file "In.csv" in the folder "."`) || strings.Contains(said, "server") {
		t.Errorf("got %s", said)
	}
	w.contains(w.create("In")+w.ask("SELECT * FROM flow"), "ssis_flow: input: In: there is no file")
	w.file("outside.csv", "N\n0\n")
	w.file("data/IN.CSV", "N\n1\n")
	w.file("data/other.txt", "N\n2\n")
	for settings, want := range map[string]string{
		`"folder": "data"`: "1", `"files": {"In": "data/other.txt"}`: "2",
		`"folder": "data", "files": {"in FILE": "other.txt"}`: "2",
	} {
		w.settings = settings
		w.rows("In", "N", want)
	}
	w.settings = `"folder": "data"`
	for _, path := range []string{`..\outside.csv`, "../outside.csv", filepath.Join(w.folder, "outside.csv"), ".."} {
		in.Format("ConnectionString=" + path)
		w.reports("In", "input|In: there is no file")
	}
	for settings, want := range map[string]string{
		`"files": {"Im": "x"}`:    `usage: there is no source of a file or connection manager of one named "Im". Did you mean "In"?`,
		`"files": {"In": "data"}`: "is a folder", `"flow": "Lead"`: `Did you mean "Load"?`,
		`"tables": {"Out": "t"}`: "no source or transformation",
		`"floder": "x"`:          `Did you mean "folder"?`, `"keep_going": true`: `there is no setting "keep_going"`,
		`"now": "soon"`: "usage: the clock cannot be pinned",
	} {
		w.settings = settings
		w.contains(w.ask("SELECT * FROM ssis_run"), want)
	}
}

func TestFlowFindsTables(t *testing.T) {
	w := newWorkbench(t, false)
	in := w.Source("In", "N i4", "Name str,5,1252").Set("OpenRowset=[dbo].[Order Lines]")
	w.reports("In", `input|In: there is no table for it`, `CREATE TABLE "Order Lines"("N" INT, "Name" NVARCHAR(5))`)
	w.table("Order Lines(Name, n, Extra)", "('a', 1, 0)")
	w.rows("In", "*", "1|a")
	for command, found := range map[string]bool{
		"select * from dbo.[Order Lines];": true, "SELECT o.N, [Name] FROM \"db\"..\"Order Lines\" AS o WITH (NOLOCK)": true,
		"SELECT * FROM [Order Lines] WHERE N > 1": false, "SELECT N + 1, Name FROM [Order Lines]": false,
		"SELECT DISTINCT N FROM [Order Lines]": false,
	} {
		in.Set("AccessMode=2", "SqlCommand="+command)
		w.counts("In", map[bool]string{true: "Output 1", false: "Output input"}[found])
	}
	w.Variable("Table", 8, "[Order Lines]", "")
	in.Set("AccessMode=1", "OpenRowsetVariable=User::Table")
	w.rows("In", "N", "1")
	w.table("In(N, Name)", "(2, 'b')")
	w.rows("In", "N", "2")
	w.settings = `"tables": {"In": "SELECT 3 AS N, NULL AS Name"}`
	w.rows("In", "N", "3")
	w.settings = `"tables": {"In": "SELECT 3 AS N"}`
	w.reports("In", `input|In: its table has no column "Name"`)
	w.settings = `"tables": {"In": "nothing"}`
	w.reports("In", "input|In: the table that the settings give for it does not exist")

	w.file("in.csv", "N;Name\n1;a\n1,5;b\n3;c;d\n")
	w.exec("CREATE VIRTUAL TABLE temp.file USING ssis_file('in.csv', N INT, locale=1031)")
	w.settings = `"tables": {"In": "file"}`
	w.rejects("3|N|fail|conversion; 4||fail|conversion")
}

func TestFlowNeverRunsANameAsSQL(t *testing.T) {
	w := newWorkbench(t, false)
	w.Source("SELECT 1 AS N", "N i4").Set("OpenRowset=SELECT 1 AS N")
	w.counts("SELECT 1 AS N", "Output input")
}

func TestFlowUnsupportedComponents(t *testing.T) {
	inBothFormats(t, "script", func(w *workbench) {
		w.table("In(A, Unused)", "(1, 1)")
		w.Source("In", "A i4", "Unused i4").Plain("ManagedComponentHost", "Script", "B i4").
			Set("UserComponentTypeName=Microsoft.ScriptComponentHost").
			To("Out", "fail", "A i4", "B ui1")
		w.equal(w.ask("SELECT component, kind, rows, code FROM ssis_run WHERE component != 'Out' AND component != 'In'"),
			"Script|Script Component||unsupported")
		w.counts("In", "Output 1")
		w.reports("Out", `input|Out: it gets no rows, as "Script" cannot run`)
		w.contains(w.ask("SELECT * FROM ssis_rejects"),
			`unsupported: Script: a Script Component is not supported. Put a table of its output in its place`)
		w.contains(w.create("Out"), "unsupported: Script")

		w.table("Made(A, B)", "(1, 2), (3, 400)")
		w.settings = `"tables": {"Script": "Made"}`
		w.equal(w.ask("SELECT component, source, row FROM ssis_rejects"), "Out|Script|2")
		w.exec("DROP TABLE [In]")
		w.rows("Out", "*", "1|2")
		w.contains(w.create("Script")+w.ask("SELECT * FROM flow"), `its table has no column "Unused"`)
	})
}

func TestFlowBrokenPackages(t *testing.T) {
	w := newWorkbench(t, true)
	w.table("In(A)", "(1)")
	w.Source("In", "A i4").Derive("One", "B i4 : A").Derive("Two", "C i4 : B")
	whole := w.String()
	paths := regexp.MustCompile(`<path name="\w+" startId="(\d+)" endId="(\d+)">`).FindAllStringSubmatch(whole, -1)
	last := regexp.MustCompile(`<output name="Output" id="(\d+)"`).FindAllStringSubmatch(whole, -1)[2][1]
	for _, c := range []struct{ old, broken, want string }{
		{`endId="` + paths[1][2], `endId="999`,
			`usage: the data flow "Package\Load" is broken: the path "One" from "One" leads to an input that no component has`},
		{`startId="` + paths[0][1], `startId="999`, "starts at an output that no component has"},
		{`startId="` + paths[0][1], `startId="` + last, "its paths form a cycle"},
		{`startId="` + paths[1][1], `startId="` + paths[0][1], "shares an end with another"},
		{paths[0][0] + "</path>", "", "input: One: it has an input to which no path leads"},
		{`dataType="i4" scale="0" lineageId="`, `dataType="i4" lineageId="9`,
			`input: One: it reads the column "A", which nothing before it makes`},
	} {
		w.file("broken.dtsx", strings.Replace(whole, c.old, c.broken, 1))
		w.contains(query(w.db, "SELECT * FROM ssis_rejects('broken.dtsx')"), c.want)
	}
	w.contains(query(w.db, "SELECT * FROM ssis_run('none.dtsx')"), `input: there is no file "none.dtsx"`)
	w.contains(query(w.db, "SELECT * FROM ssis_run(?)", []byte(whole)), "usage: the package is not a path")
	w.contains(w.create("Three"), `usage: there is no component named "Three"`)
	w.contains(w.create("Two.Error"), `Did you mean "Errors"?`)
}

func TestFlowTableFollowsItsPackage(t *testing.T) {
	w := newWorkbench(t, false)
	w.table("In(N, Day)", "(1, '2024-03-01'), (-1, '2024-03-02')")
	w.Source("In", "N cy", "Day dbDate")
	w.create("In")
	w.equal(w.ask("SELECT group_concat(type) FROM pragma_table_info('flow')"), "MONEY,DATE")
	w.equal(w.ask(`SELECT row FROM ssis_validate('flow', 'N > 0 && DAY(Day) > 0')`), "2")
	w.Flow = designer.New(false)
	w.Source("In", "N cy")
	w.contains(w.ask("SELECT * FROM flow"), "input: the package has changed")
}

func TestFlowFindsTablesInAttachedDatabases(t *testing.T) {
	w := newWorkbench(t, false)
	w.Source("In", "N i4").Set("OpenRowset=[stg].[Parts]")
	w.table("Parts(N)", "(1)")
	w.exec("ATTACH ':memory:' AS stg; CREATE TABLE stg.Parts AS SELECT 2 AS N")
	w.rows("In", "N", "2")
	w.table("stg.Parts(N)", "(3)")
	w.rows("In", "N", "3")
}

func TestFlowNeverIgnoresABrokenRecord(t *testing.T) {
	for disposition, want := range map[string]string{"ignore": "fail", "redirect": "redirect"} {
		w := newWorkbench(t, false)
		w.file("in.csv", "N;Name\n1;a\n2;b;c\n")
		w.exec("CREATE VIRTUAL TABLE temp.[In] USING ssis_file('in.csv', N INT, delimiter=';')")
		w.Source("In", "N i4 error="+disposition, "Name wstr,9")
		w.rejects("3||" + want + "|conversion")
		w.rows("In", "*", "1|a")
	}
}

func TestACopyOfAFlowKeepsLongDecimals(t *testing.T) {
	const long = "12345678901234567890.12"
	w := newWorkbench(t, false)
	w.table("In(N)", "('"+long+"')")
	w.Source("In", "N numeric,30,2")
	w.create("In")
	w.exec("CREATE TABLE kept(N); INSERT INTO kept SELECT * FROM flow")
	w.equal(w.ask("SELECT N FROM kept"), long)
}
