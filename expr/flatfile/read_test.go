package flatfile_test

import (
	"errors"
	"io"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
)

// padding is more rows than any first look takes in.
func padding(row string) string { return strings.Repeat(row, 1<<20/len(row)) }

func TestEncodings(t *testing.T) {
	people := func(name string) string { return "Id,Name\n1," + name + "\n2,Ann\n" }
	const want, foreign = "Id|Name 2:1|Zoë € 3:2|Ann", "input: f.csv: the file is not UTF-8, and does not look like Windows-1252, in which line 2 …"
	long := "Id,Name\n" + padding("1,Ann\n")
	checkReadings(t, []reading{
		{"UTF-8", people("Zoë €"), nil, want},
		{"with a mark", "\uFEFF" + people("Zoë €"), nil, want},
		{"1252", in(1252, people("Zoë €")), nil, want},
		{"UTF-16", inUTF16("\uFEFF"+people("Zoë €"), false), nil, want},
		{"UTF-16 without a mark", inUTF16(people("Zoë €"), false), nil, want},
		{"UTF-16BE without a mark", inUTF16(people("Zoë €"), true), with("encoding=utf-16"), want},
		{"named", in(1251, people("Иван")), with("encoding=Windows-1251"), "Id|Name 2:1|Иван 3:2|Ann"},
		{"named by ISO", in(28592, people("Łódź")), with("encoding=iso-8859-2"), "Id|Name 2:1|Łódź 3:2|Ann"},
		{"Western", in(1252, people("São João: ação ¿qué? l’été «Straße» 5 m² 20°C Ærø £5 Nº 1 Hämäläinen città Guðrún ÉCOLE")), nil, "Id|Name 2:1|São…ÉCOLE 3:2|Ann"},
		{"Cyrillic", in(1251, people("Иван Петров")), nil, foreign + `encoding=1251 reads that as "Иван"…`},
		{"Polish", in(1250, people("Wałęsa")), nil, foreign + `encoding=1250 reads that as "Wałęsa"…`},
		{"Czech", in(1250, people("Dvořák")), nil, foreign + `encoding=1250 reads that as "Dvořák"…`},
		{"Turkish", in(1254, people("Yılmaz")), nil, foreign + `encoding=1254 reads that as "Yılmaz"…`},
		{"Greek", in(1253, people("Αθήνα")), nil, foreign + `encoding=1253 reads that as "Αθήνα"…`},
		{"DOS", in(850, people("Köln")), nil, foreign + `encoding=850 reads that as "Köln"…`},
		{"Mac", in(10000, people("Müller")), nil, foreign + `encoding=10000 reads that as "Müller"…`},
		{"Japanese", in(932, people("表ソフト")), nil, foreign + `encoding=932 reads that as "表ソフト"…`},
		{"Chinese", in(936, people("北京公司")), nil, foreign + `encoding=936 reads that as "北京公司"…`},
		{"Korean", in(949, people("김철수")), nil, foreign + `encoding=949 reads that as "김철수"…`},
		{"mixed", people("Zoë") + "3,Zo\xEB\n", nil, `input: f.csv: the file mixes encodings: line 2 has "Zoë" in UTF-8, but line 4 has "Zo<EB>"…encoding=1252…`},
		{"wrongly named", people("Zo\xEB"), with("encoding=utf8"), "input: f.csv: line 2 has the byte EB, which is not UTF-8. …encoding=1252…"},
		{"against the mark", "\uFEFF" + people("a"), with("encoding=1252"), "input: f.csv: line 1 shows that the file is UTF-8, not code page 1252…"},
		{"late UTF-8", long + "2,Zoë\n", nil, "… 174763:1|Ann 174764:2|Zoë"},
		{"late 1252", long + "2,Zo\xEB\n3,b", nil, "… 174763:1|Ann 174764:2|Zoë 174765:3|b"},
		{"late Cyrillic", long + in(1251, "2,Иван\n"), nil, "… 174763:1|Ann input: …line 174764…encoding=1251…"},
		{"late mix", long + "2,Zoë\n" + padding("1,Ann\n") + "3,Zo\xEB", nil, "…input: f.csv: the file mixes encodings: line 174764…"},
		{"UTF-8 after 1252", people("Zo\xEB") + padding("1,Ann\n") + "2,Zoë", nil, "input: f.csv: the file mixes encodings…"},
	})
}

func TestNoTable(t *testing.T) {
	checkReadings(t, []reading{
		{"empty", "", nil, "input: f.csv: the file is empty…"},
		{"a mark and blank lines", "\uFEFF\r\n \r\n", nil, "input: f.csv: the file is empty…"},
		{"bare delimiters", ";;\n;;\n", nil, "input: f.csv: the file is empty…"},
		{"bare delimiters of its own", "//\n//\n", with("delimiter=/"), "input: f.csv: the file has only blank rows…"},
		{"endless blank lines", strings.Repeat(" \n", 3<<20) + "a", nil, "input: f.csv: the file starts with over … blank lines. Give skip…"},
		{"all skipped", "a\n", with("skip=5"), "input: f.csv: the file has nothing after the lines that skip=5 passes over…"},
		{"xlsx", "PK\x03\x04\x14\x00", nil, "input: f.csv: the workbook is damaged…"},
		{"xls", "\xD0\xCF\x11\xE0\xA1\xB1", nil, "input: f.csv: the file is an Excel workbook…"},
		{"gzip", "\x1F\x8B\x08", nil, "input: f.csv: the gzip archive is damaged…"},
		{"binary", "\x89PNG\r\n\x1A\n\x00\x00\x00\rIHDR\x00\x00\x03\x10\x00\x00\x00\x00\x08\x06\x00\x00\x00\xF3", nil, "input: f.csv: the file is binary…"},
		{"NULs", "a,b\n1,x\x00\x00\x00\x00\n", nil, "input: f.csv: the file has many NUL characters, the first on line 2…encoding=…"},
		{"stray NULs are no UTF-16", "ab \x00\ncd \x00 \n12 3\n45 6\n78 9\n", with("encoding=utf8", "delimiter=,"), "ab 2:cd…"},
		{"which an encoding makes text", "a,b\n1,x\x00\x00\x00\x00\n", with("encoding=utf8"), "a|b 2:1|x\x00\x00\x00\x00"},
		{"UTF-32", "\x00\x00\xFE\xFF\x00\x00\x00a", nil, "input: f.csv: the file is in UTF-32BE…Save it as UTF-8"},
		{"JSON", "[\n {\"a\": 1, \"b\": 2}\n]", nil, "input: f.csv: line 1 looks like JSON…"},
		{"HTML", "<html><table>", nil, "input: f.csv: line 1 looks like HTML…"},
		{"too wide", strings.Repeat("a,", 40_000) + "a\n", nil, "limit: f.csv: line 1 has over 32767 columns…"},
	})
}

func TestTitlesAndHeaders(t *testing.T) {
	const table = "Id,Name,Qty\n1,Ann,4\n"
	checkReadings(t, []reading{
		{"Excel's line", "sep=;\na,b;c\n1,2;3\n", nil, "a,b|c 3:1,2|3"},
		{"PowerShell's line", inUTF16("\uFEFF#TYPE System.Object\r\n\"Id\",\"Name\"\r\n\"1\",\"Ann\"\r\n", false), nil, "Id|Name 3:1|Ann"},
		{"PowerShell's line over one column", "#TYPE System.Object\n\"Name\"\n\"Ann\"\n", nil, "Name 3:Ann"},
		{"a title", "Orders\n" + table, nil, "Id|Name|Qty 3:1|Ann|4"},
		{"a padded title", "Orders,,\n,,\n" + table, nil, "Id|Name|Qty 4:1|Ann|4"},
		{"a title with a comma", "Orders, by day\nMarch 2024\n\nId;Name;Qty\n1;Ann;4\n", nil, "Id|Name|Qty 5:1|Ann|4"},
		{"a title with a comma in a CSV", "Orders, by day\n\n" + table, nil, "Id|Name|Qty 4:1|Ann|4"},
		{"details", "Made,2024-03-01\nBy,Bob\n\nId,Name,Qty,Price\n1,Ann,4,2\n", nil, "Id|Name|Qty|Price 5:1|Ann|4|2"},
		{"comments", "# one, two, three\n# four\n" + table, nil, "Id|Name|Qty 4:1|Ann|4"},
		{"a header like a comment", "#,Name\n1,Ann\n", nil, "#|Name 2:1|Ann"},
		{"data like a comment", "#fff,1\nred,2\n", with("header=0"), "Column1|Column2 1:#fff|1 2:red|2"},
		{"groups", "Who,,What\n" + table, nil, "Id|Name|Qty 3:1|Ann|4"},
		{"found by its names", "a,b,c\nd,e,f\n" + table, with("qty INT", "ID INT"), "ID|Name|qty 4:1|Ann|4"},
		{"a title that is a name", "Qty\n" + table, with("Qty INT"), "Id|Name|Qty 3:1|Ann|4"},
		{"skipped", "a,b,c\n\"\n" + table, with("skip=2"), "Id|Name|Qty 4:1|Ann|4"},
		{"a title or a header", "Orders\n1,2\n3,4\n", with("delimiter=,"), "input: f.csv: line 1 could be a title or a part of the table. Give skip=1…skip=0"},
		{"more titles than rows", strings.Repeat("pear\n", 8) + "fig;ripe;soft\nlime;sour;hard\nkiwi;ripe;soft\n", nil, "input: f.csv: line 8 could be a title or a part of the table…"},
		{"none", "1,Ann\n2,Bob\n", nil, "Column1|Column2 1:1|Ann 2:2|Bob"},
		{"none, and a sparse first row", "1,,,\n2,Bob,a,b\n3,Cy,c,d\n", nil, "Column1|Column2|Column3|Column4 1:1||| 2:2|Bob|a|b 3:3|Cy|c|d"},
		{"none, with declarations", "1,Ann\n2,Bob\n", with("Id INT", "Name TEXT"), "Id|Name 1:1|Ann 2:2|Bob"},
		{"none, with too few", "1,Ann\n2,Bob\n", with("Id INT"), "input: f.csv: line 1 looks like data…header=0…"},
		{"none, with too many", "1\n2\n", with("a", "b"), "input: f.csv: 2 columns are declared, but line 1 has only 1…"},
		{"a header or data", "x,1,2\n3,4,5\n", nil, "input: f.csv: line 1 could be a header or data. Give header=1…"},
		{"years", "Land,2023,2024\nPeru,5,6\n", nil, "Land|2023|2024 2:Peru|5|6"},
		{"an unnamed index", ",Name\n0,Ann\n1,Bob\n", nil, "Column1|Name 2:0|Ann 3:1|Bob"},
		{"only a header", "Id;Name\n", nil, "Id|Name"},
		{"unusable names", " a ,,A,a_2,\"b\nc\",ssis_fault\n1,2,3,4,5,6\n", nil, "a|Column2|A_3|a_2|b c|ssis_fault_2 3:1|2|3|4|5|6"},
		{"a misspelled column", table, with("Qyt INT"), "input: f.csv: the header on line 1 has no column Qyt. Did you mean Qty?"},
		{"a missing column", table, with("Price MONEY"), "input: f.csv: the header on line 1 has no column Price. Its columns are Id, Name, Qty…"},
	})
}

func TestRecords(t *testing.T) {
	checkReadings(t, []reading{
		{"blank rows", "\na,b\r\n\r\n1,2\n , \r3,4\n,\n", nil, "a|b 4:1|2 6:3|4"},
		{"blank rows in quotes", "\"a\",\"b\"\n\"\",\"\"\n\"1\",\"\"\n", nil, "a|b 3:1|"},
		{"totals", "a,b,c\nx,y,1\nTotal,,1\n", nil, "a|b|c 2:x|y|1 3:Total||1 (the record looks like a row of totals. Give footer=1 to leave it out)"},
		{"totals far down", inUTF16("a;b;c\r\n"+padding("x;y;1\r\n")+";Summe:;2,5\r\n;;\r\n", false), nil, "…:x|y|1 149798:|Summe:|2,5 (the record looks like a row of totals. Give footer=2 to leave it out)"},
		{"a firm called Total", "a,b,c\nx,y,1\nTotal,Paris,1\n", nil, "a|b|c 2:x|y|1 3:Total|Paris|1"},
		{"faults", "a,b\n1\n2,3,4\n\"5\"x,6\n7,8\n9,0\n", nil,
			`a|b 2:1|NULL (the record has 1 cell instead of 2. Give pad=1…) 3:2|3,4 (the record has 3 cells instead of 2) 4:"5"x|6 (cell 1 opens…) 5:7|8 6:9|0`},
		{"an open quote", "a,b\n1,2\n3,\"x\n5,6\n", nil, `a|b 2:1|2 input: f.csv: line 3 opens a cell with ", which never closes. …qualifier=''…`},
		{"an open quote in the header", "a,\"b\n1,2\n", nil, `input: f.csv: line 1 opens a cell with "…`},
		{"an open quote and an apostrophe", "a,b\n1,\"x\n2,it's\n", nil, `a|b input: f.csv: line 2 opens a cell with "…`},
		{"quotes as data", "a,b\n3,\"x\n", with("qualifier=''"), `a|b 2:3|"x`},
		{"single quotes", "'a','b'\n1,'x,y'\n", nil, "a|b 2:1|x,y"},
		{"apostrophes", "a,b\n1,'tis\n2,dogs'\n3,c\n", nil, "a|b 2:1|'tis 3:2|dogs' 4:3|c"},
		{"delimiters at the end", "a,b,\n1,2,\n3,4,\n", nil, "a|b 2:1|2 3:3|4"},
		{"at the end of the data only", "a,b\n1,2,\n3,4,\n5,6,7\n", nil, "a|b 2:1|2 3:3|4 4:5|6,7 (…)"},
		{"and then a cell there", "a,b,\n" + padding("1,2,\n") + "3,4,5\n", nil, "…:3|4,5 (the record has 3 cells instead of 2)"},
		{"spaces are kept", "a,b\n 1, x \n", nil, "a|b 2: 1| x "},
		{"a space after each delimiter", "a, b, c\n1, x, \"y, z\"\n", nil, "a|b|c 2:1|x|y, z"},
		{"unless that is given", "a, b\n1, x\n", with("delimiter=,"), "a|b 2:1| x"},
		{"a long delimiter", "a<>b\n1<>2\n", with("delimiter=<>"), "a|b 2:1|2"},
		{"two delimiters fit", "a,b;c\nd,e;f\n", nil, "input: f.csv: the first lines split about as well…delimiter=…"},
		{"unless a name decides", "a,b;c\nd,e;f\n", with("c TEXT"), "a,b|c 2:d,e|f"},
		{"widths", "Id Name\n 1 Zoë\n22 Bob!\n", with("widths=3,4", "Id INT"), "Id|Name 2:1|Zoë 3:22|Bob!"},
		{"widths without line ends", "IdNm 1ab 2cd\n", with("widths=2,2"), "Id|Nm 2: 1|ab 3: 2|cd"},
		{"aligned", "Id   Qty  Price\n1    4    2.50\n22   10   3.00\n", nil, "input: f.csv: the columns of the first lines seem to be aligned…widths='5,5,5'…"},
	})
}

func TestLocales(t *testing.T) {
	money, date, dates := with("p MONEY"), with("d DATE"), with("c DATE", "d DATE")
	const openNumber = `input: f.csv: line 2 has "1.250" in the column p, and the file does not show whether a point or a comma marks decimals. Give locale=…`
	const openDate = `…has "01/03/2024" in the column d, and the file does not show whether the day or the month comes first. Give locale=…`
	checkReadings(t, []reading{
		{"a point", "p\n1.250\n2.5\n\"$1,000\"\n", money, "p 2:1.2500 3:2.5000 4:1000.0000"},
		{"a comma", "n;p\n1;1.250\n2;2,5 €\n", money, "n|p 2:1|1250.0000 3:2|2.5000"},
		{"a comma in the only column", "p\n1,5\n2,25\n", money, "p 2:1.5000 3:2.2500"},
		{"spaces between thousands", "n;p\n1;1\u00A0250,5\n", money, "n|p 2:1|1250.5000"},
		{"pounds", "p\n£2.50\n", money, "p 2:2.5000"},
		{"from another column", "q;p\n1.250;2,5\n", with("q INT", "p MONEY"), "q|p 2:1250|2.5000"},
		{"nothing decides a number", "p\n1.250\n3\n", money, openNumber},
		{"nor does a euro sign", "n;p\n1;€1,250\n", money, "input: …locale=…"},
		{"the evidence conflicts", "p;n\n1.250;1\n2.5;2\n2,5;3\n", money, openNumber},
		{"the option does", "p\n1.250\n2.5\n", with("p MONEY", "locale=1031"), "p 2:1250.0000 3:!2.5"},
		{"a stray comma", "n;p\n1;2.5\n2;3.5\n3;4,5\n", money, "n|p 2:1|2.5000 3:2|3.5000 4:3|!4,5"},
		{"undeclared", "p\n1.250\n", nil, "p 2:1.250"},
		{"the day first", "d\n01/03/2024\n13/03/2024\n2024-01-03\n", date, "d 2:2024-03-01 3:2024-03-13 4:2024-01-03"},
		{"the month first", "d\n01/03/2024\n3/13/2024\n", date, "d 2:2024-01-03 3:2024-03-13"},
		{"dots", "d\n01.03.2024\n", date, "d 2:2024-03-01"},
		{"names", "d\n1 mars 2024\n2 août 2024\n", date, "d 2:2024-03-01 3:2024-08-02"},
		{"either way the same", "d\n03/03/2024\n", date, "d 2:2024-03-03"},
		{"nothing decides a date", "d\n01/03/2024\n", date, openDate},
		{"from a column written alike", "c,d\n14/03/2024,01/03/2024\n", dates, "c|d 2:2024-03-14|2024-03-01"},
		{"not from one without its zeros", "c,d\n3/14/2024,01/03/2024\n", dates, openDate},
		{"nor from one with dots", "c,d\n14.03.2024,01/03/2024\n", dates, openDate},
		{"nor from dots in its own column", "d\n14.03.2024\n01/03/2024\n", date, openDate},
		{"even after many of them", "d\n" + padding("14.03.2024\n") + "01/03/2024\n", date, openDate},
		{"nor from columns that disagree", "b,c,d\n" + strings.Repeat("03/14/2024,,\n", 30) + ",14/03/2024,01/03/2024\n", with("b DATE", "c DATE", "d DATE"), openDate},
		{"each column its own order", "c,d\n" + strings.Repeat("03/14/2024,01/03/2024\n", 30) + "01/03/2024,14/03/2024\n", dates,
			"c|d 2:2024-03-14|2024-03-01 … 32:2024-01-03|2024-03-14"},
		{"however late it shows", "c,d\n" + padding("03/14/2024,01/03/2024\n") + ",14/03/2024\n", dates, "c|d 2:2024-03-14|2024-03-01 …|2024-03-14"},
		{"each column its own decimal sign", "q;p\n" + padding("52.5;7\n") + "1.250;1.250\n1;2,5\n", with("q MONEY", "p MONEY"), "…:1.2500|1250.0000 …:1.0000|2.5000"},
		{"columns with either sign", "a;b;p\n2.5;2,5;1.250\n" + strings.Repeat("2.5;1;1\n", 9), with("a MONEY", "b MONEY", "p MONEY"), openNumber},
		{"late evidence", "d\n" + padding("01/03/2024\n") + "13/03/2024\n", date, "d 2:2024-03-01 …:2024-03-13"},
		{"a late question", "d\n" + padding("2024-01-03\n") + "01/03/2024\n", date, openDate},
		{"with a later answer", "p;n\n" + padding("7;1\n") + "1.250;2\n" + padding("7;1\n") + "2,5;3", money, "…:1250.0000|2 …:2.5000|3"},
		{"misfits", "q,s,g\ntwo,abc,\n ,😀,{00000000-0000-0000-0000-00000000000A}\n", with("q INT", "s VARCHAR(2)", "g UUID"),
			"q|s|g 2:!two|!abc|NULL 3:NULL|😀|00000000-0000-0000-0000-00000000000a"},
	})
}

func TestOptions(t *testing.T) {
	const file = "a\tb\n1\t2\n"
	checkReadings(t, []reading{
		{"a tab", file, with(`DELIMITER=\t`, "header=no"), "Column1|Column2 1:a|b 2:1|2"},
		{"unknown", file, with("delimeter=;"), "usage: there is no option delimeter. Did you mean delimiter?"},
		{"twice", file, with("skip=1", "skip=2"), "usage: the option skip is given twice…"},
		{"encoding", file, with("encoding=ebcdic"), `usage: encoding cannot be "ebcdic". Give…`},
		{"delimiter", file, with("delimiter="), `usage: delimiter cannot be ""…`},
		{"skip", file, with("skip=-1"), `usage: skip cannot be "-1"…`},
		{"header", file, with("header=2"), `usage: header cannot be "2"…`},
		{"widths", file, with("widths=3,0"), `usage: widths cannot be "3,0"…`},
		{"locale", file, with("locale=de"), `usage: locale cannot be "de"…`},
		{"widths and a delimiter", file, with("widths=3", "delimiter=;"), "usage: a file with widths has no delimiter…"},
		{"one mark for both", file, with("qualifier=;", "delimiter=;"), "usage: the delimiter and the qualifier are the same…"},
		{"declared twice", file, with("a INT", "A INT"), "usage: the column A is declared twice…"},
	})
}

func wantInputError(t *testing.T, err error, message string) {
	t.Helper()
	if e, _ := errors.AsType[*expr.Error](err); e == nil || e.Code != expr.CodeInput || e.Message != message {
		t.Errorf("got %v, want %s", err, message)
	}
}

func startReading(t *testing.T, files fstest.MapFS, arguments ...string) (*flatfile.File, *flatfile.Reader) {
	options, _ := parse(arguments)
	file, err := flatfile.Open(files, path, options)
	if err != nil {
		t.Fatal(err)
	}
	reader, err := file.NewReader()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(reader.Close)
	return file, reader
}

func TestMissingAndChangedFiles(t *testing.T) {
	_, err := flatfile.Open(fstest.MapFS{}, path, flatfile.Options{})
	wantInputError(t, err, "f.csv: there is no such file")
	_, err = flatfile.Sniff(fstest.MapFS{path + "/a": {}}, path)
	wantInputError(t, err, "f.csv: this is a folder, not a file")

	files := holding("a,b\n1,2\n")
	file, reader := startReading(t, files)
	files[path].Data = []byte("b,a\n2,1\n3,4\n")
	for err = nil; err == nil; {
		err = reader.Read(&flatfile.Batch{})
	}
	const changed = "f.csv: the file has changed since its layout was found"
	wantInputError(t, err, changed)
	_, err = file.NewReader()
	wantInputError(t, err, changed)
}

func TestBatchesOutliveTheirReading(t *testing.T) {
	_, reader := startReading(t, holding("n,s\n"+padding("3,\"a\"\"b\"\n")), "n INT")
	var workers sync.WaitGroup
	defer workers.Wait()
	for {
		batch := new(flatfile.Batch)
		if err := reader.Read(batch); errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		for range 2 {
			workers.Go(func() {
				var converter flatfile.Converter
				for row := range batch.Len() {
					value, _ := converter.Value(batch, row, 0)
					if cell, _ := batch.Cell(row, 1); value.Float() != 3 || cell != `a"b` {
						t.Errorf("line %d has %v and %q", batch.Line(row), value, cell)
						return
					}
				}
			})
		}
	}
}
