package component_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

func utf16File(text string) string {
	encoded, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	return encoded
}

func TestFlatFileSource(t *testing.T) {
	pair := []string{"A wstr,9", "B wstr,9"}
	for _, c := range []struct {
		name, file string
		columns    []string
		format     []string
		want       string // the quoted values
	}{
		{"quotes are data without a qualifier", "A,B\n\"x,y\",z\n", pair, nil, `'"x'|'y",z'`},
		{"qualifiers", "\"A\",\"B\"\n\"x,\"\"y\",\"a\nb\"\nc\"d,\"\"", pair, []string{"TextQualifier=_x0022_"},
			"'x,\"y'|'a\nb'; 'c\"d'|''"},
		{"a short row ends at its line", "A,B\nx\ny,z\n", pair, []string{"AlwaysCheckForRowDelimiters=True"},
			"'x'|''; 'y'|'z'"},
		{"a short row runs on", "A,B\nx\ny,z\n", pair, []string{"AlwaysCheckForRowDelimiters=False"}, "'x\ny'|'z'"},
		{"a delimiter for each column", "1~~2\t3\r\n", []string{"A i4 : ~~", "B i4 : \t", "C i4 : \r\n"},
			[]string{"ColumnNamesInFirstDataRow=False"}, "1|2|3"},
		{"fixed width", "ab 12cd  3", []string{"A wstr,3 : #3", "B i4 : #2"}, []string{"ColumnNamesInFirstDataRow=False"},
			"'ab '|12; 'cd '|3"},
		{"ragged right", "A  B\nab long\n", []string{"A wstr,3 : #3", "B wstr,9"}, nil, "'ab '|'long'"},
		{"a short ragged line takes in the next", "A  B\nx\nyz\nab c\n", []string{"A wstr,3 : #3", "B wstr,9"}, nil,
			"'x\ny'|'z'; 'ab '|'c'"},
		{"rows to skip", "Title\r\nA,B\nx,y\n1,2\n", pair,
			[]string{"HeaderRowsToSkip=1", "HeaderRowDelimiter=_x000D__x000A_", "DataRowsToSkip=1"}, "'1'|'2'"},
		{"a byte-order mark", "\uFEFFx,y\n", pair, []string{"ColumnNamesInFirstDataRow=False", "CodePage=1252"}, "'x'|'y'"},
		{"a code page", "A,B\n\xA3\xF3d\x9F,\x80\n", pair, []string{"CodePage=1250"}, "'Łódź'|'€'"},
		{"Unicode", utf16File("A,B\né,𝄞\n"), pair, []string{"Unicode=True"}, "'é'|'𝄞'"},
		{"the connection's locale", "N;D\n1.250,5;01.03.2024\n", []string{"N cy : ;", "D dbDate"},
			[]string{"LocaleID=1031"}, "1250.5000|2024-03-01"},
		{"empty cells", "S,N,B,D\n,,,\n", []string{"S wstr,1", "N i4", "B bool", "D dbTimeStamp"}, nil,
			"''|0|False|1753-01-01 00:00:00"},
		{"FastParse", "N,D,T\n-12,20240301,2024-061T0530\n\"1\",3/1/2024,x\n",
			[]string{"N i4 FastParse=true error=ignore", "D dbDate FastParse=true error=ignore",
				"T dbTimeStamp FastParse=true error=ignore"}, nil,
			"-12|2024-03-01|2024-03-01 05:30:00; NULL|NULL|NULL"},
	} {
		inBothFormats(t, c.name, func(w *workbench) {
			w.file("In.csv", c.file)
			w.FileSource("In", c.columns...).Format(c.format...)
			w.quotedRows("In", c.want)
		})
	}
	inBothFormats(t, "RetainNulls", func(w *workbench) {
		w.file("In.csv", "S,N\n,\n")
		w.FileSource("In", "S wstr,1", "N i4").Set("RetainNulls=true")
		w.quotedRows("In", "NULL|NULL")
	})
	for old, want := range map[bool]string{false: "Output 2", true: "Output 1"} {
		w := newWorkbench(t, old)
		w.file("In.csv", "A,B\nx\ny,z\n")
		w.FileSource("In", pair...)
		w.counts("In", want) // only from 2012 on does a short row end by default
	}
}

func TestFlatFileSourceOnAWrongFile(t *testing.T) {
	for _, c := range []struct {
		name, file string
		format     []string
		rowEnd     string
		want       string
	}{
		{"LF for CRLF", "A,B\nx,y\n", nil, "\r\n",
			`input|In: the file "In.csv" ends its lines with LF, but the connection ends rows with CRLF`},
		{"the cure for line ends", "A,B\nx,y\n", nil, "\r\n", `{"line_ends": "any"}`},
		{"CR for LF", "A,B\rx,y\r", nil, "\n", "input|In: the file \"In.csv\" ends its lines with CR, but"},
		{"CRLF for LF", "A,B\r\nx,y\r\n", nil, "\n", "leaves a CR in the last column"},
		{"semicolons", "A;B\nx;y\n", nil, "\n", `has ";" between its columns, where the connection expects ","`},
		{"semicolons and decimal commas", "A;B\nx;1,5\n", nil, "\n",
			`has ";" between its columns, where the connection expects ","`},
		{"UTF-16", utf16File("A,B\nx,y\n"), nil, "\n", "is UTF-16, but the connection reads UTF-8"},
		{"not UTF-16", "A,B\nx,y\n", []string{"Unicode=True"}, "\n", "is not UTF-16"},
		{"not UTF-8", "A,B\nx,y\nZ\xFCrich,y\n", nil, "\n", `input|In: in the file "In.csv", line 3 has the byte FC`},
		{"UTF-8 for a code page", "A,B\nZürich,y\n", []string{"CodePage=1252"}, "\n",
			"looks like UTF-8, but the connection reads code page 1252"},
		{"a spreadsheet", "PK\x03\x04....", nil, "\n", "is a spreadsheet or an archive"},
		{"reordered", "B,A\nx,y\n", nil, "\n", `column 1 of the file is named "B", and of the connection "A"`},
		{"names as data", "A,B\nx,y\n", []string{"ColumnNamesInFirstDataRow=False"}, "\n", "takes it for data"},
		{"surplus cells", "A,B\nx,y,z\n", nil, "\n",
			"on line 2, and perhaps on later ones, the record has 3 cells instead of 2"},
		{"an open quote", "A,B\nx,\"y\n", []string{`TextQualifier="`}, "\n", "line 2 opens a cell with \", which never closes"},
		{"a stray quote", "A,B\n\"x\"y,z\n", []string{`TextQualifier="`}, "\n", "DTS_E_COLUMNDELIMITERNOTFOUND"},
		{"empty", "", nil, "\n", `the file "In.csv" is empty`},
	} {
		t.Run(c.name, func(t *testing.T) {
			w := newWorkbench(t, false)
			w.file("In.csv", c.file)
			w.FileSource("In", "A wstr,9", "B wstr,9 : "+c.rowEnd).Format(c.format...)
			w.reports("In", c.want)
		})
	}
}

func TestFlatFileDestination(t *testing.T) {
	draw := func(w *workbench, columns ...string) *designer.Rows {
		w.table("In(S, N, R, D)", `('a,"b"', 1.5, 0.07, '2024-03-01 17:05:00'), (NULL, NULL, NULL, NULL)`)
		return w.Source("In", "S wstr,9", "N numeric,5,2", "R r8", "D date").ToFile("Out", columns...)
	}
	inBothFormats(t, "values as casts give them", func(w *workbench) {
		draw(w, "S wstr,2 : ;", "Unmapped i4 : ;", "N numeric,5,2 : ;", "R wstr,50 : ;", "D date : #0").
			Format("LocaleID=1031", "RowDelimiter=|")
		w.rows("Out", "ssis_line", `a,"b";;1,50;7,0000000000000007E-2;01.03.2024 17:05:00|; ;;;;|`)
		w.rows("Out", "*", `a,"b"|1.50|7,0000000000000007E-2|2024-03-01 17:05:00; |||`)
	})
	inBothFormats(t, "qualifiers", func(w *workbench) {
		out := draw(w, "S wstr,9", "N wstr,9 : !").Format(`TextQualifier="`)
		w.rows("Out", "ssis_line", `"a,"b"","1.50"!; "",""!`)
		out.Set("EscapeQualifier=true")
		w.rows("Out", "ssis_line", `"a,""b""","1.50"!; "",""!`)
	})
	inBothFormats(t, "fixed width", func(w *workbench) {
		draw(w, "S wstr,6 : #6", "N wstr,5 : #5")
		w.rows("Out", "ssis_line", `a,"b" 1.50 ; `+strings.Repeat(" ", 11))
	})
	inBothFormats(t, "what the file cannot hold", func(w *workbench) {
		w.table("In(S)", "('Łódź'), ('toolong'), ('café')")
		w.Source("In", "S wstr,9").ToFile("Out", "S str,5,1252 : #5").Format("CodePage=1252")
		w.rejects("1|S|fail|truncation; 2|S|fail|truncation")
		w.rows("Out", "ssis_line", "café ")
	})
}

func TestAnyLineEnds(t *testing.T) {
	for _, rowEnd := range []string{"\r\n", "\n", "\r"} {
		w := newWorkbench(t, false)
		w.file("In.csv", "Title\nA,B\r\n1,x\n2,y\r3,\"z\r\n\"\r\n")
		w.FileSource("In", "A i4", "B wstr,9 : "+rowEnd).
			Format("HeaderRowsToSkip=1", "HeaderRowDelimiter=_x000D__x000A_", `TextQualifier="`)
		w.settings.AnyLineEnds = true
		w.rows("In", "*", "1|x; 2|y; 3|z\r\n")
		w.equal(w.report("In"), "")
	}
}

func TestWarningsOfAFlatFile(t *testing.T) {
	w := newWorkbench(t, false)
	w.file("In.csv", "A  B\nab c\nx\nyz\n")
	w.FileSource("In", "A wstr,3 : #3", "B wstr,9")
	w.reports("In", "line 3, and perhaps later ones, ends before its fixed columns do")

	w = newWorkbench(t, false)
	w.file("In.csv", "No.,At:\n1,2\n")
	w.FileSource("In", "No i4", "At i4")
	w.equal(w.report("In"), "") // the designer leaves such marks out of a name
}

func TestAnUnclosedQualifierHidesNoEarlierReject(t *testing.T) {
	w := newWorkbench(t, false)
	w.file("In.csv", "A,B\nx,a\n2,b\n3,\"c\n")
	w.FileSource("In", "A i4 error=redirect", "B wstr,9 error=ignore").Format(`TextQualifier="`)
	w.rejects("2|A|redirect|conversion; 4||fail|input")
	w.counts("In", "Output 1 (1); Errors 1")
}

func TestSeveralFlatFiles(t *testing.T) {
	w := newWorkbench(t, false)
	w.file("b.csv", "N\n3\nx\n")
	w.file("A.csv", "N\n1\n2")
	w.file("c.txt", "N\n4\n")
	w.file("d.txt", "N\n5\n")
	in := w.FileSource("In", "N i4").ReadSeveral(`C:\in\c.txt|C:\in\*.CSV`)
	w.rows("In", "N", "4; 1; 2; 3")
	w.equal(w.eachReject(func(r dtsx.Reject) string { return fmt.Sprint(r.File, ":", r.Row) }), "b.csv:3")
	w.contains(w.eachReject(showMessage), `line 3 in "b.csv"`)
	in.ReadSeveral(`C:\jan\c.txt|C:\feb\*.txt`)
	w.reports("In", `input|In: the file "c.txt" cannot stand for one in`)
	in.ReadSeveral(`C:\in\c.txt|C:\in\?.dat`)
	w.reports("In", `input|In: there is no file "?.dat"`)
}

func TestAFileThatChangesWhileItIsRead(t *testing.T) {
	w := newWorkbench(t, false)
	w.file("In.csv", "N\n"+strings.Repeat("1\n", 1000))
	w.FileSource("In", "N i4")
	p, err := w.open()
	if err != nil {
		t.Fatal(err)
	}
	output, err := p.Output("In", "")
	if err != nil {
		t.Fatal(err)
	}
	err = drain(t.Context(), output.Rows(false), func([]expr.Value) { w.files["In.csv"].ModTime = time.Unix(1, 0) })
	w.contains(fmt.Sprint(err), `input: In: the file "In.csv" changed while it was read`)
}
