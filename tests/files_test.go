package tests

import (
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mattn/go-sqlite3"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const (
	cleanFile = `Id,Name,Price,Due
1,Zoë Ames,1234.5,2024-03-01
2,"Bo ""B"" Ek",0.25,2024-12-25
3,Müller,7,2025-01-13
`
	cleanRows = `1|Zoë Ames|1234.5|2024-03-01|
2|Bo "B" Ek|0.25|2024-12-25|
3|Müller|7.0|2025-01-13|`
	createFile = "CREATE VIRTUAL TABLE temp.t USING ssis_file('t.csv', Id INT, Name, Price MONEY, Due DATE%s);"
	selectFile = "SELECT Id, Name, Price, Due || '', ssis_fault FROM t;"
)

func respelled(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanFile) }

func encoded(e encoding.Encoding, text string) string {
	out, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return out
}

// readBothWays saves t.csv, and has check look at what the statements print through the shell and through the driver.
func readBothWays(t *testing.T, content string, statements []string, check func(got string)) {
	t.Helper()
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "t.csv"), content)
	check(strings.TrimSpace(strings.Join(shellEach(t, folder, statements), "\n")))
	db := openIn(t, folder)
	got := ""
	for _, statement := range statements {
		got += query(db, statement) + "\n"
	}
	check(strings.TrimSpace(got))
}

func TestFileRespellings(t *testing.T) {
	for name, c := range map[string]struct{ content, options string }{
		"clean":               {content: cleanFile},
		"byte-order mark":     {content: "\uFEFF" + cleanFile},
		"UTF-16LE":            {content: encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), cleanFile)},
		"UTF-16BE, no mark":   {content: encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), cleanFile)},
		"Windows-1252":        {content: encoded(charmap.Windows1252, cleanFile)},
		"code page 850":       {encoded(charmap.CodePage850, cleanFile), ", encoding=850"},
		"semicolons":          {content: respelled(",", ";")},
		"tabs":                {content: respelled(",", "\t")},
		"bars":                {content: respelled(",", "|")},
		"a long delimiter":    {respelled(",", "~|~"), ", delimiter='~|~'"},
		"another qualifier":   {respelled(`"Bo ""B"" Ek"`, `'Bo "B" Ek'`), ", qualifier=''''"},
		"sep= line":           {content: "sep=;\n" + respelled(",", ";")},
		"CRLF":                {content: respelled("\n", "\r\n")},
		"CR":                  {content: respelled("\n", "\r")},
		"mixed line ends":     {content: respelled("\n2", "\r\n2", "\n3", "\r3")},
		"no last line end":    {content: strings.TrimSpace(cleanFile)},
		"title rows":          {content: "Orders, spring\nExported 2024-05-06,,,\n\n" + cleanFile},
		"blank rows":          {content: respelled("\n2", "\n\n,,,\n2") + "\n,,,\n"},
		"header case":         {content: respelled("Id,Name,Price", "ID, name ,PRICE")},
		"column order":        {content: respelled("Id,Name", "Name,Id", "1,Zoë Ames", "Zoë Ames,1", `2,"Bo ""B"" Ek"`, `"Bo ""B"" Ek",2`, "3,Müller", "Müller,3")},
		"no header":           {content: respelled("Id,Name,Price,Due\n", "")},
		"decimal commas":      {content: respelled("1234.5", "1.234,50", ".", ",", ",", ";")},
		"grouped with a sign": {content: respelled("1234.5", `"$1,234.50"`)},
		"month first":         {content: respelled("2024-03-01", "3/1/2024", "2024-12-25", "12/25/2024", "2025-01-13", "1/13/2025")},
		"day first":           {content: respelled("2024-03-01", "01/03/2024", "2024-12-25", "25/12/2024", "2025-01-13", "13/01/2025")},
		"dotted dates":        {content: respelled("2024-03-01", "01.03.2024", "2024-12-25", "25.12.2024", "2025-01-13", "13.01.2025")},
		"bcp's terminators":   {content: respelled(`"Bo ""B"" Ek"`, `Bo "B" Ek`, ",", "+|", "\n", "&|\r\n")},
		"MySQL's escapes":     {content: respelled(`""`, `\"`)},
		"sqlcmd's dashes":     {respelled("Due\n", "Due\n--,----,-----,---\n") + "\n(3 rows affected)\n", ", footer=2"},
		"short years":         {respelled("2024-03-01", "1/3/24", "2024-12-25", "25/12/24"), ", year_cutoff=2049"},
		"month names":         {content: respelled("2024-03-01", "1-Mar-2024", "2024-12-25", "25 December 2024")},
	} {
		t.Run(name, func(t *testing.T) {
			readBothWays(t, c.content, []string{fmt.Sprintf(createFile, c.options), selectFile}, func(got string) { expect(t, got, cleanRows) })
		})
	}
}

func TestFileErrors(t *testing.T) {
	ascii := respelled("ë", "e", "ü", "u")
	late := ascii + strings.Repeat("4,Al,1,2024-01-01\n", 100_000)
	for name, c := range map[string]struct{ content, want string }{
		"a spreadsheet":       {"PK\x03\x04\x14\x00\x06\x00\x08\x00[Content_Types].xml", "damaged"},
		"an open quote":       {cleanFile + "4,\"Al,1,2024-01-01\n", "line 5"},
		"a late open quote":   {late + "5,\"Al,1,2024-01-01\n", "line 100005"},
		"day or month":        {respelled("2024-03-01", "01/03/2024", "2024-12-25", "02/03/2024", "2025-01-13", "04/05/2025"), "locale="},
		"late day or month":   {late + "5,Al,1,01/03/2024\n", "line 100005"},
		"thousands or cents":  {respelled("1234.5", "1.250", "0.25", "2.500", ",", ";"), "locale="},
		"another code page":   {encoded(charmap.Windows1251, respelled("Zoë Ames", "Зоя Иванова", "Müller", "Мельников")), "encoding="},
		"a late foreign byte": {cleanFile + late[len(ascii):] + "5,M\xFCller,1,2024-01-01\n", "line 100005"},
	} {
		t.Run(name, func(t *testing.T) {
			readBothWays(t, c.content, []string{fmt.Sprintf(createFile, ""), "SELECT count(Due || Price || Name) FROM t;"}, func(got string) {
				if !strings.Contains(got, "ssis_file: input: t.csv: ") || !strings.Contains(got, c.want) {
					t.Errorf("got %s", got)
				}
			})
		})
	}
}

func TestFileWithTooManyColumns(t *testing.T) {
	content := strings.Repeat("a,", 2000) + "a\n"
	readBothWays(t, content, []string{"CREATE VIRTUAL TABLE temp.t USING ssis_file('t.csv');"}, func(got string) {
		expect(t, got, "ssis_file: limit: with any hidden ones there are 2002 columns, and SQLite allows 2000")
	})
}

// SQLite has no bit of its own for a column after the 63rd.
func TestFileWithManyColumns(t *testing.T) {
	var header, row []string
	for i := range 300 {
		header = append(header, fmt.Sprint("c", i))
		row = append(row, fmt.Sprint(i))
	}
	statements := []string{"CREATE VIRTUAL TABLE temp.t USING ssis_file('t.csv');", "SELECT c62, c63, c64, c299, ssis_fault IS NULL FROM t;"}
	readBothWays(t, strings.Join(header, ",")+"\n"+strings.Join(row, ","), statements, func(got string) { expect(t, got, "62|63|64|299|1") })
}

func TestSniffedStatementsRun(t *testing.T) {
	for path, want := range map[string]string{
		"docs/samples/orders-germany.csv": "6", "docs/samples/stock-powershell.csv": "3", "tests/testdata/files/names.csv": "1", "tests/testdata/files/bare.csv": "2",
	} {
		db := open(t)
		execute(t, db, query(db, "SELECT statement FROM ssis_sniff(?)", path))
		expect(t, query(db, "SELECT count(*) FROM ["+strings.TrimSuffix(filepath.Base(path), ".csv")+"]"), want)
	}
}

func TestSniffedStatementsRunForAnyName(t *testing.T) {
	const content = "µg,μg,null,a]b,7,pad=1,\"x,y\",--,it's\n1,2,3,4,x,6,7,8,9\n1,2,3,4,y,6,7,8,9\n"
	folder := t.TempDir()
	db := openIn(t, folder)
	for name, table := range map[string]string{
		"if.csv": "if", "sqlite_x.csv": "file_sqlite_x", ".csv": "file", "o'clock.csv.gz": "o'clock", "ssis_sniff.txt": "file_ssis_sniff",
	} {
		writeFile(t, filepath.Join(folder, name), content)
		execute(t, db, query(db, "SELECT statement FROM ssis_sniff(?)", name))
		expect(t, query(db, "SELECT * FROM ["+table+"] LIMIT 1"), "1|2|3|4|x|6|7|8|9")
	}
}

// openLargeFile returns a connection with the table t of a file that takes many batches, and the path of that.
func openLargeFile(t *testing.T) (*sql.DB, string) {
	var content strings.Builder
	content.WriteString("Id,Name,Price,Due\n")
	for i := range 60_000 {
		price := fmt.Sprintf("%d.%02d", i%900, i%100)
		switch i % 5000 {
		case 17:
			price = "two"
		case 18:
			price = ""
		case 19:
			price += ",surplus"
		}
		fmt.Fprintf(&content, "%d,\"é \"\"%d\"\"\",%s,%d/%d/2024\n", i+2, i%7, price, 1+i%12, 1+i%28)
	}
	folder := t.TempDir()
	path := writeFile(t, filepath.Join(folder, "t.csv"), content.String())
	db := openIn(t, folder)
	execute(t, db, fmt.Sprintf(createFile, ""))
	return db, path
}

func TestFileIsValidatedTheSameWithoutSQLite(t *testing.T) {
	db, _ := openLargeFile(t)
	execute(t, db, "CREATE TABLE copied(Id INTEGER PRIMARY KEY, Name TEXT, Price MONEY, Due DATE, ssis_fault); INSERT INTO copied SELECT *, ssis_fault FROM t")
	const rules = `{"price": "Price > 0.5", "name": "FINDSTRING(Name, \"3\", 1) == 0 || Id % 10 != 0", "due": "DATEPART(\"dw\", Due) != 1"}`
	const failures = "SELECT row + ?, rule, outcome, code, message FROM ssis_validate(?, ?)"
	direct := query(db, failures, 0, "t", rules)
	for _, kind := range []string{"|false|", "|null|", "|conversion|", "|input|"} {
		if !strings.Contains(direct, kind) {
			t.Errorf("no failure is %s: %.300s", kind, direct)
		}
	}
	expect(t, query(db, failures, 1, "SELECT *, ssis_fault FROM t", rules), direct)
	expect(t, query(db, failures, 1, "SELECT * FROM t", rules), direct)
	expect(t, query(db, failures, 0, "SELECT rowid AS ssis_row, * FROM t", rules), direct)
	expect(t, query(db, failures, 0, "copied", rules), direct)
}

func TestFileAllocatesNothingPerRow(t *testing.T) {
	db, _ := openLargeFile(t)
	for _, statement := range []string{"SELECT count(Id || Name || Price || Due) > 0 FROM t", "SELECT count(*) > 0 FROM ssis_validate('t', 'Price >= 0 && YEAR(Due) > Id - 99999')"} {
		if allocations := testing.AllocsPerRun(1, func() { expect(t, query(db, statement), "1") }); allocations > 6000 {
			t.Errorf("%s: %v allocations for 60,000 rows", statement, allocations)
		}
	}
}

func TestFileScanLeavesNothingBehind(t *testing.T) {
	db, _ := openLargeFile(t)
	defer expectNothingLeft(t, db)()
	expect(t, query(db, "SELECT Id FROM t LIMIT 1"), "2")
	expect(t, query(db, "SELECT row FROM ssis_validate('t', 'Id < 9') LIMIT 1"), "9")
	expect(t, query(db, "SELECT abs(-9223372036854775806 - Id) FROM t"), "integer overflow")
}

func TestFileThatChanges(t *testing.T) {
	db, path := openLargeFile(t)
	writeFile(t, path, cleanFile)
	execute(t, db, "BEGIN; CREATE TEMP TABLE other(a); ROLLBACK") // SQLite now reads the schema again, and connects anew
	for _, statement := range []string{selectFile, "SELECT * FROM ssis_validate('t', 'TRUE')"} {
		if got := query(db, statement); !strings.Contains(got, "input: t.csv: the file has changed") {
			t.Errorf("got %s", got)
		}
	}
	execute(t, db, "DROP TABLE t;"+fmt.Sprintf(createFile, ""))
	expect(t, query(db, selectFile), cleanRows)
	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	execute(t, db, "BEGIN; CREATE TEMP TABLE other(a); ROLLBACK; DROP TABLE t")
}

func TestFileValidationObeysAnAuthorizer(t *testing.T) {
	db, _ := openLargeFile(t)
	withConnection(t, db, func(c *sqlite3.SQLiteConn) {
		c.RegisterAuthorizer(func(action int, _, column, _ string) int {
			if action == sqlite3.SQLITE_READ && column == "Name" {
				return sqlite3.SQLITE_IGNORE
			}
			return sqlite3.SQLITE_OK
		})
	})
	expect(t, query(db, `SELECT inputs FROM ssis_validate('t', 'Name == ""') LIMIT 1`), `{"Name":null}`)
}
