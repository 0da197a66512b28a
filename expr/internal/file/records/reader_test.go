package records

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/codepage"
)

// csvLayout is a comma-separated UTF-8 file with any line ends, after the given changes.
func csvLayout(columns int, changes ...func(*Layout)) Layout {
	l := Layout{CodePage: codepage.UTF8, Columns: Delimited(columns, ",", LineEnd), Qualifier: `"`}
	for _, change := range changes {
		change(&l)
	}
	return l
}

func endedBy(delimiter string) func(*Layout) {
	return func(l *Layout) { l.Columns[len(l.Columns)-1].Delimiter = delimiter }
}

func in(codePage int) func(*Layout) { return func(l *Layout) { l.CodePage = codePage } }

func of(columns ...Column) func(*Layout) { return func(l *Layout) { l.Columns = columns } }

// row is a copy of all that a Batch tells of a record.
type row struct {
	line       int
	cells      []string
	raw, fault string
	count      int
	empty      bool
	qualified  []bool
}

func readRows(t testing.TB, r *Reader) (rows []row, err error) {
	var b Batch
	for {
		switch err := r.Read(&b); {
		case (err == nil) != (b.Len() > 0):
			t.Fatalf("%d records with the error %v", b.Len(), err)
		case errors.Is(err, io.EOF):
			return rows, nil
		case err != nil:
			return rows, err
		}
		for i := range b.Len() {
			got := row{
				line:  b.Line(i),
				raw:   strings.Clone(b.Raw(i)),
				fault: b.Describe(i),
				count: b.Count(i),
				empty: b.records[i].empty,
			}
			for column := range int(b.records[i].kept) {
				got.cells = append(got.cells, strings.Clone(b.Cell(i, column)))
				got.qualified = append(got.qualified, b.IsQualified(i, column))
			}
			if b.IsASCII() && strings.ContainsFunc(got.raw, func(c rune) bool { return c > 0x7F }) {
				t.Fatalf("%q is said to be ASCII", got.raw)
			}
			rows = append(rows, got)
		}
	}
}

func newReader(t testing.TB, file io.Reader, l Layout, size int) *Reader {
	r, err := NewReader(file, l, size)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// readEveryWay reads file without the quick scanner, and then with it at each buffer size. All must agree.
func readEveryWay(t testing.TB, file string, l Layout) ([]row, error) {
	slow := newReader(t, strings.NewReader(file), l, 0)
	slow.quick = nil
	rows, err := readRows(t, slow)
	want := fmt.Sprintf("%#v %v", rows, err)
	for size := range min(len(file), 200) + 1 {
		again, err := readRows(t, newReader(t, strings.NewReader(file), l, size))
		if got := fmt.Sprintf("%#v %v", again, err); got != want {
			t.Fatalf("%q with a buffer of %d:\n got %s\nwant %s", file, size, got, want)
		}
	}
	return rows, err
}

// reading is a file with its records, each as "line:cell|cell (fault)", and then any error.
type reading struct {
	name   string
	layout Layout
	file   string
	want   []string
}

func checkReadings(t *testing.T, cases []reading) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			rows, err := readEveryWay(t, c.file, c.layout)
			var got []string
			for _, r := range rows {
				got = append(got, strings.TrimSuffix(fmt.Sprintf("%d:%s (%s)", r.line, strings.Join(r.cells, "|"), r.fault), " ()"))
			}
			if err != nil {
				got = append(got, err.Error())
			}
			if !slices.Equal(got, c.want) {
				t.Errorf("\n got %q\nwant %q", got, c.want)
			}
		})
	}
}

func TestDelimiters(t *testing.T) {
	runOn := func(l *Layout) { l.RunOn = true }
	checkReadings(t, []reading{
		{"no text", csvLayout(2), "", nil},
		{"mixed line ends", csvLayout(2), "a,b\r\nc,d\ne,f\rg,h", []string{"1:a|b", "2:c|d", "3:e|f", "4:g|h"}},
		{"LF leaves the CR", csvLayout(2, endedBy("\n")), "a,b\r\nc,d\n", []string{"1:a|b\r", "2:c|d"}},
		{"CRLF passes an LF", csvLayout(2, endedBy("\r\n")), "a,b\nc\r\nd,e\r\n", []string{"1:a|b\nc", "3:d|e"}},
		{"empty cells", csvLayout(3), ",,\na,,", []string{"1:||", "2:a||"}},
		{"tabs in cells", csvLayout(2), "a\tb,c\x7f\n", []string{"1:a\tb|c\x7f"}},
		{"one column", csvLayout(1), "a,b\nc\n", []string{"1:a,b", "2:c"}},
		{"one for each column", csvLayout(0, of(Column{Delimiter: "~|~"}, Column{Delimiter: "→"}, Column{Delimiter: "$$"})),
			"a→~|~b~|~→c$$$~|~→", []string{"1:a→|b~|~|c", "1:$||"}},
		{"the longer delimiter counts", csvLayout(0, of(Delimited(3, "|", "|\n")...)), "a|b|c|\nd|\n",
			[]string{"1:a|b|c", "2:d (the record has 1 cell instead of 3)"}},
		{"a line for each cell", csvLayout(0, of(Delimited(2, "\n", "\n")...)), "a\nb\nc\nd\n", []string{"1:a|b", "3:c|d"}},
		{"surplus", csvLayout(2), "a,\"b\",\"c\n\",d\ne,f", []string{"1:a|\"b\",\"c\n\",d (the record has 4 cells instead of 2)", "3:e|f"}},
		{"split surplus", csvLayout(2, func(l *Layout) { l.SplitSurplus = true }), `a,b,"c"`, []string{"1:a|b|c (the record has 3 cells instead of 2)"}},
		{"trailing", csvLayout(2, func(l *Layout) { l.Trailing = 1 }), "a,\"b\",\nc,d,e\nf,g,,",
			[]string{"1:a|b", "2:c|d,e (the record has 3 cells instead of 2)", "3:f|g,, (the record has 4 cells instead of 2)"}},
		{"short", csvLayout(3), "a,b\nc,d,e\n", []string{"1:a|b (the record has 2 cells instead of 3)", "2:c|d|e"}},
		{"running on", csvLayout(3, runOn), "a,b\nc,d\ne\n", []string{"1:a|b\nc|d", "3:e\n (the record has 1 cell instead of 3)"}},
		{"spaced", csvLayout(3, func(l *Layout) { l.Spaced = true }), " a,  b, \"c,\"\n", []string{"1: a| b|c,"}},
	})
}

func TestQualifiers(t *testing.T) {
	const broken = `(cell 1 opens with ", but does not close with it)`
	checkReadings(t, []reading{
		{"around delimiters", csvLayout(2), "\"a,b\",\"c\r\nd\"\n\"\",e", []string{"1:a,b|c\r\nd", "3:|e"}},
		{"doubled", csvLayout(2), `"a""b",""""` + "\n", []string{`1:a"b|"`}},
		{"inside a cell", csvLayout(2), "5\" nail, \"b\"\n", []string{`1:5" nail| "b"`}},
		{"none", csvLayout(2, func(l *Layout) { l.Qualifier = "" }), "\"a,b\"\n", []string{`1:"a|b"`}},
		{"off for a column", csvLayout(2, func(l *Layout) { l.Columns[1].Qualified = false }), "\"a\",\"b\"\n", []string{`1:a|"b"`}},
		{"long", csvLayout(2, func(l *Layout) { l.Qualifier = "<>" }), "<>a,<><><>,<b\n", []string{"1:a,<>|<b"}},
		{"loose", csvLayout(2, func(l *Layout) { l.LooseQualifiers = true }), "  \"a,\" , b \n", []string{"1:a,| b "}},
		{"broken", csvLayout(2), "\"a,\"b,c\nd,e\n", []string{`1:"a,"b|c ` + broken, "2:d|e"}},
		{"stray", csvLayout(2), "\"a,b\nc,d\n\"e\",f\n", []string{`1:"a|b ` + broken, "2:c|d", "3:e|f"}},
		{"never closed", csvLayout(2), "a,b\n\"c\n\",\"d\ne,f\n", []string{"1:a|b", `line 3 opens a cell with ", which never closes`}},
	})
}

func TestFixedWidths(t *testing.T) {
	two := Column{Width: 2}
	inBytes := func(l *Layout) { l.WidthInBytes = true }
	ended := of(two, Column{Width: 3, Delimiter: LineEnd})
	ragged := of(two, Column{Delimiter: "\r\n"})
	checkReadings(t, []reading{
		{"with a row delimiter", csvLayout(0, ended), "é\"c,e\r\nfg i\n", []string{`1:é"|c,e`, "2:fg| i"}},
		{"short and long", csvLayout(0, ended), "ab\nabcdef\n", []string{
			"1:ab (the record has 1 cell instead of 2)", "2:ab|cdef (the record is longer than the widths of its columns)"}},
		{"without one", csvLayout(0, of(two, two)), "abc\nefghijk", []string{"1:ab|c\n", "2:ef|gh", "2:ij|k (the file ends in the middle of the record)"}},
		{"ragged", csvLayout(0, ragged), "abcdef\r\ngh\r\ni\r\n", []string{"1:ab|cdef", "2:gh|", "3:i (the record has 1 cell instead of 2)"}},
		{"running on", csvLayout(0, ragged, func(l *Layout) { l.RunOn = true }), "a\r\nbc\r\n", []string{"1:a\r|\nbc"}},
		{"in bytes", csvLayout(0, ragged, inBytes, in(932)), "\x95\x5cab", []string{"1:表|ab"}},
		{"a header of the same widths", csvLayout(0, of(two, two), func(l *Layout) { l.Skip = 1 }), "AABBaabb", []string{"1:aa|bb"}},
	})
}

func TestSkippedRows(t *testing.T) {
	blanks := func(choice Blanks) func(*Layout) { return func(l *Layout) { l.Blanks = choice } }
	const file, short = "\n , \n\"\",\na,b\n", " (the record has 1 cell instead of 2)"
	checkReadings(t, []reading{
		{"kept", csvLayout(2), file, []string{"1:" + short, "2: | ", "3:|", "4:a|b"}},
		{"empty", csvLayout(2, blanks(SkipEmpty)), file, []string{"2: | ", "3:|", "4:a|b"}},
		{"blank", csvLayout(2, blanks(SkipBlank)), file + ",,,\n\"\",\"\"\n\x1a", []string{"4:a|b"}},
		{"a lone qualified cell is not blank", csvLayout(1, blanks(SkipBlank)), "a\n\"\"\n", []string{"1:a", "2:"}},
		{"empty rows do not run on", csvLayout(2, blanks(SkipEmpty), func(l *Layout) { l.RunOn = true }), "\na,b\n\n", []string{"2:a|b"}},
		{"leading", csvLayout(2, func(l *Layout) { l.Skip = 2 }), "\"title\r\n\na,b", []string{"3:a|b"}},
		{"by their own delimiter", csvLayout(2, func(l *Layout) {
			l.Skip = 1
			l.SkipDelimiter = ";;"
		}), "x\ny;;a,b", []string{"2:a|b"}},
		{"all", csvLayout(2, func(l *Layout) { l.Skip = 3 }), "a,b\n", nil},
	})
}

func TestEncodings(t *testing.T) {
	checkReadings(t, []reading{
		{"UTF-8 with a mark", csvLayout(1), "\xEF\xBB\xBF\"é\"\n😀", []string{"1:é", "2:😀"}},
		{"only a mark", csvLayout(1), "\xEF\xBB\xBF", nil},
		{"UTF-16LE", csvLayout(2, in(UTF16LE)), "\xFF\xFEa\x00,\x00\x3D\xD8\x00\xDE", []string{"1:a|😀"}},
		{"UTF-16BE", csvLayout(2, in(UTF16BE)), "\x00a\x00,\x01\x0A", []string{"1:a|Ċ"}},
		{"1252", csvLayout(2, in(1252)), "\x80,\xE9\n", []string{"1:€|é"}},
		{"a second byte like the delimiter", csvLayout(0, of(Delimited(2, `\`, "\n")...), in(932)), "\x95\x5c\\a", []string{"1:表|a"}},
		{"bad UTF-8", csvLayout(1), "a\r\"b\nc\xE9\"\nd", []string{"1:a", "line 3 has the byte E9, which is not UTF-8"}},
		{"bad at a line's start", csvLayout(1), "a\r\xE9", []string{"1:a", "line 2 has the byte E9, which is not UTF-8"}},
		{"half a character", csvLayout(1), "a\n\xE2\x82", []string{"1:a", "line 2 has the byte E2, which is not UTF-8"}},
		{"not ASCII", csvLayout(1, in(codepage.ASCII)), "a\né", []string{"1:a", "line 2 has the byte C3, which is not code page 20127"}},
		{"half a pair", csvLayout(1, in(UTF16LE)), "\x3D\xD8a\x00", []string{"line 1 has the bytes 3D D8, which are not UTF-16LE"}},
		{"an odd size", csvLayout(1, in(UTF16LE)), "a\x00b", []string{"line 1 has the byte 62, which is not UTF-16LE"}},
		{"another mark", csvLayout(1, in(1252)), "\xFF\xFEa\x00",
			[]string{"line 1 starts with the byte-order mark of UTF-16LE, so the file is not code page 1252"}},
	})
}

func TestWhatTheReaderTells(t *testing.T) {
	r := newReader(t, strings.NewReader("\xEF\xBB\xBFtitle\nA,B\r\n\n1,\"2\"x\r\n"), csvLayout(2, in(1252), func(l *Layout) { l.Skip = 2 }), 0)
	var b Batch
	if err := r.Read(&b); err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintf("%d %v %q %q %d", r.Mark(), b.IsASCII(), b.Cell(0, 1), b.Raw(1), b.BrokenColumn(1))
	if want := `65001 true "" "1,\"2\"x\r\n" 1`; got != want || b.Fault(1) != BrokenQualifier {
		t.Errorf("got %s with fault %d, want %s", got, b.Fault(1), want)
	}
}

func TestRecode(t *testing.T) {
	const file = "a\r\n\"b\n\xE9\"\r\xFC"
	for size := range len(file) {
		r := newReader(t, strings.NewReader(file), csvLayout(1), size)
		before, stop := readRows(t, r)
		r.Recode(1252)
		after, err := readRows(t, r)
		if stop == nil || err != nil || len(before) != 1 || len(after) != 2 || after[0].cells[0] != "b\né" || after[1].line != 4 {
			t.Errorf("with a buffer of %d: %v, %v, then %v, %v", size, before, stop, after, err)
		}
	}
}

// repeating is an endless file.
type repeating string

func (r repeating) Read(p []byte) (int, error) { return copy(p, r), nil }

func TestErrors(t *testing.T) {
	endless := repeating(strings.Repeat("x", 1<<16))
	for _, c := range []struct {
		start   string
		rest    io.Reader
		problem Problem
		message string
	}{
		{"a\nb", iotest.ErrReader(io.ErrUnexpectedEOF), Unreadable, "line 2 cannot be read: unexpected EOF"},
		{"a\nb", endless, TooLong, "the record on line 2 is over the limit of 64 MiB"},
		{"a\n\"", endless, TooLong, `line 2 opens a cell with ", which does not close within the limit of 64 MiB on a record`},
	} {
		rows, err := readRows(t, newReader(t, io.MultiReader(strings.NewReader(c.start), c.rest), csvLayout(1), 0))
		if got, _ := errors.AsType[*Error](err); len(rows) != 1 || got == nil || got.Problem != c.problem || got.Line != 2 || got.Message != c.message {
			t.Errorf("got %d rows and %v, want 1 and %s", len(rows), err, c.message)
		}
	}
}

func TestBadLayouts(t *testing.T) {
	for want, l := range map[string]Layout{
		"the layout has no columns":                    csvLayout(0),
		"code page 37 is not supported":                csvLayout(1, in(37)),
		"column 1 has neither a delimiter nor a width": csvLayout(1, endedBy("")),
		"column 1 has a width of -1":                   csvLayout(0, of(Column{Width: -1})),
		"the delimiter of column 1 is not valid text":  csvLayout(0, of(Delimited(2, LineEnd, LineEnd)...)),
	} {
		if _, err := NewReader(nil, l, 0); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestReadingAllocatesNothing(t *testing.T) {
	for _, line := range []string{"1,\"a b\",c\r\n", "é,\"a \"\"b\"\"\",c,d\n"} {
		r := newReader(t, strings.NewReader(strings.Repeat(line, 20_000)), csvLayout(3), 1000)
		var b Batch
		read := func() {
			if err := r.Read(&b); err != nil {
				t.Fatal(err)
			}
		}
		if allocations := testing.AllocsPerRun(100, read); allocations > 0 {
			t.Errorf("%q: %v allocations for a batch", line, allocations)
		}
	}
}

func TestEscapesAndTerminators(t *testing.T) {
	escaped := func(l *Layout) { l.Escape = `\` }
	letters := func(l *Layout) { l.EscapesLetters = true }
	loose := func(l *Layout) { l.LooseQualifiers = true }
	checkReadings(t, []reading{
		{"in qualifiers", csvLayout(2, escaped), `"a\"b""c","\\"`, []string{`1:a"b"c|\`}},
		{"delimiters", csvLayout(2, escaped), "a\\,b,c\\\r\nd\ne,f", []string{"1:a,b|c\r\nd", "3:e|f"}},
		{"before other text", csvLayout(2, escaped), `C:\new,\N\`, []string{`1:C:\new|\N\`}},
		{"letters", csvLayout(2, escaped, letters), `a\tb\\n,"\n\N"`, []string{"1:a\tb\\n|\n\\N"}},
		{"a mark and any line end", csvLayout(2, endedBy("&|"+LineEnd)), "a,b\nc&|\r\nd&|,e&|\nf,g&|",
			[]string{"1:a|b\nc", "3:d&||e", "4:f|g"}},
		{"tabs around qualifiers", csvLayout(2, loose), "\"a\"\t,\t\"b\"\n", []string{"1:a|b"}},
	})
}
