package flatfile_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// dialects are files with their delimiter and their number of columns.
var dialects = []struct {
	name, content, delimiter string
	columns                  int
}{
	{"decimal commas", "1,5;2,25;3\n4,5;5,75;6\n", ";", 3},
	{"decimal commas and tabs", "1,5\t2,25\n4,5\t5,75\n", "\t", 2},
	{"padded decimal commas", "\"a b\" ; \"c d\" ; \n1,000 ; 2,5E+05 ; \n2,000 ; 3,5E+05 ; \n", ";", 2},
	{"lists with commas", "id;tags\n1;a,b,c\n2;d,e,f\n3;g,h,i\n", ";", 2},
	{"lists with semicolons", "id,tags,n\n1,a;b;c,2\n2,d;e;f,3\n3,g;h;i,4\n", ",", 3},
	{"lists with pipes", "1,Up,Comedy|Drama\n2,Heat,Crime\n3,Big,Comedy|Fantasy|Kids\n", ",", 3},
	{"long lists under a header", "id,tags\n1,a|b|c|d\n2,e|f|g|h\n3,i|j|k|l\n", ",", 2},
	{"lists of any length", "big;large,huge,vast,great\nsmall;tiny,wee\nred;ruby,rose,wine\n", ";", 2},
	{"ragged, with a pipe in one column", "0,x|y,a\n1,x|y,b,c\n2,x|y,d,e,f\n3,x|y,g,h,i,j\n", ",", 3},
	{"one column of phone numbers", "Phone\n030 123 4567\n040 22 33 44\n0171 555666\n", ",", 1},
	{"entities", "1,salt&nbsp;&amp;&nbsp;oil\n2,a&lt;b&#38;c&gt;d\n", ",", 2},
	{"semicolons in escaped quotes", "1,\"a \\\"b\\\"; c; d\",2\n3,\"e \\\"f\\\"; g; h\",4\n", ",", 3},
	{"a tab after each comma", "a,\tb,\tc\n1,\t2,\t3\n4,\t5,\t6\n", ",", 3},
	{"a tab after each semicolon", "a;\tb;\tc\n1;\t2;\t3\n", ";", 3},
	{"a preamble that names the delimiter", "Meter 7\nSplit at |\n" + strings.Repeat("gain: high\nnote\n", 6) + "t|u|v\n1|2|3\n4|5|6\n", "|", 3},
	{"a preamble of hundreds of lines", strings.Repeat("Channel gain: high\n", 260) + "t\tu\n" + strings.Repeat("1\t2\n", 300), "\t", 2},
	{"semicolons that a spreadsheet added", "name,age;;;\nAnn,2;;;\nBob,5;;;\n", ",", 2},
	{"comments after semicolons", "; made by us\n; at noon\n; by hand\n1,2\n3,4\n", ",", 2},
	{"a preamble longer than the table", strings.Repeat("gain: high\nnote\n", 12) + "t|u|v\n1|2|3\n4|5|6\n", "|", 3},
	{"ragged numbers", "1 2 3\n4 5\n6 7 8 9\n1 2 3\n", " ", 3},
	{"one column with bullets", "*apple\n*pear\n*plum\n", ",", 1},
	{"one column of sites", "www.a.example/?x=1\nwww.b.example/?x=2\n", ",", 1},
	{"padded with NULs", "id;name\n1;Ann\x00\x00\x00\x00\x00\x00\x00\x00\n2;Bob\x00\x00\x00\x00\x00\x00\x00\x00\n", ";", 2},
	{"code in a cell", "North;1;f(a=>'x',b=>'1')\nSouth;2;f(a=>'y',b=>'2')\n", ";", 3},
	{"prose and tabs", "1\tWell, yes, he said\n2\tNo, no, she said\n", "\t", 2},
	{"pipes", "a|b|c\n1|x, y|2\n", "|", 3},
	{"JSON in quotes", "id,doc\n1,\"{\"\"a\"\":1,\"\"b\"\":2}\"\n", ",", 2},
	{"bare JSON", "1\t{\"a\":1,\"b\":[1,2]}\n2\t{\"a\":3,\"b\":[4,5]}\n", "\t", 2},
	{"bare JSON and semicolons", "1;{\"a\":1,\"b\":2}\n2;{\"a\":3,\"b\":4}\n", ";", 2},
	{"backslashes", "1;\"say \\\"hi\\\", ok\";2\n3;\"b \\\"c\\\"\";4\n", ";", 3},
	{"lines in quotes", "a,b\n1,\"x|y\nz|w\nu|v\"\n", ",", 2},
	{"times", "2024-03-01 10:00:00,5\n2024-03-01 11:00:00,6\n", ",", 2},
	{"ragged times", "10:00:01,a\n10:00:02,b,c\n10:00:03,d,e,f\n10:00:04,g,h,i,j\n", ",", 2},
	{"ragged", "a;b;c\n1\n2;3\n4;5;6;7\n", ";", 3},
	{"spaces", "x y z\n1 2 3\n4.5 5 6\n", " ", 3},
	{"two numbers", "1 0.5\n2 0.25\n3 0.125\n", " ", 2},
	{"spaces and quotes", "1 \"Ann Lee\" x\n2 \"Bob\" y\n", " ", 3},
	{"ragged spaces and quotes", "Day Kind Note\n1 Light boot \"Warm, and dry\"\n2 Big red sun hat \"Wide, soft\"\n3 Cap \"Blue\"\n", " ", 3},
	{"words in step", "first last town\nAnn Lee Rome\nBob Ray Oslo\n", " ", 3},
	{"a word and a count", "apple 12\npear 7\nplum 130\n", " ", 2},
	{"aligned", "Name     Qty\nAnn        4\nBobby     10\n", " ", 2},
	{"colons", "root:x:0:0:Super user:/root\nann:x:1:1:Ann Lee:/home/ann\n", ":", 6},
	{"hashes", "ann#secret\n", "#", 2},
	{"carets", "a^b^c\n1^x y^2\n", "^", 3},
	{"carets and quotes", "~1~^~x, y~^2\n~2~^~z~^3\n", "^", 3},
	{"control characters", "a\x01b\n1\x012\n", "\x01", 2},
	{"doubled pipes", "a||b||c\n1||2||3\n", "||", 3},
	{"a compound", "a~|~b\n1~|~2\n", "~|~", 2},
	{"pipes and empty cells", "1||3\n4|5|6\n", "|", 3},
	{"one line", "a;b c;d", ";", 3},
	{"one line of numbers", "1,2,3", ",", 3},
	{"pairs of numbers", "1,2\n3,4\n", ",", 2},
	{"a long preamble", strings.Repeat("Made by the old meter, as ever\nSee the manual\n", 4) + "t;u;v\n1;2;3\n4;5;6\n", ";", 3},
	{"comments", strings.Repeat("# a, b, c\n", 9) + "t\tu\n1\t2\n", "\t", 2},
	{"one column of words", "Fruit\napple\npear\n", ",", 1},
	{"one column of names", "Full name\nAnn Lee\nBob Ray\n", ",", 1},
	{"one column of names with commas", "Name\nLee, Ann\nRay, Bob\n", ",", 1},
	{"one column of streets", "Street\n12 Main Street\n4 High Road\n7 Elm Way\n", ",", 1},
	{"one column of times", "10:00:01\n10:00:02\n", ",", 1},
	{"one column of timestamps", "2024-03-01 10:00:00\n2024-03-02 11:00:00\n", ",", 1},
	{"one column of addresses", "http://a.example/?b=1&c=2\nhttp://d.example/?e=3&f=4\n", ",", 1},
	{"one column of decimal commas", "Price\n1,5\n2,25\n", ",", 1},
	{"one column in quotes", "\"a,b\"\n\"c;d\"\n", ",", 1},
	{"one column of prose", "It rained.\nThen, at last, it stopped.\nWe left\n", ",", 1},
}

func TestDelimitersAreFound(t *testing.T) {
	for _, d := range dialects {
		r, err := flatfile.Sniff(holding(d.content), path)
		if err != nil || r.Delimiter != d.delimiter || len(r.Names) != d.columns {
			t.Errorf("%s: got %q with the columns %q and %v, want %q with %d", d.name, r.Delimiter, r.Names, err, d.delimiter, d.columns)
		}
	}
}

func TestReports(t *testing.T) {
	for content, want := range map[string]string{
		in(1252, "Bericht\n\nNr;Größe;Tag\n1;1.250,5;01.03.2024\n"): `Windows-1252 2 true [Nr Größe Tag] [INT DECIMAL(18,2) DATE] ` +
			`[encoding='Windows-1252' delimiter=';' qualifier='"' skip=2 header=1] `,
		"007\t$5\t1e3\ttrue\t10:00\t2024-03-01 10:00\t2024-03-01T10:00+02:00\t00000000-0000-0000-0000-000000000000\n": `UTF-8 0 false […] ` +
			`[TEXT MONEY REAL BOOLEAN TIME DATETIME DATETIMEOFFSET UNIQUEIDENTIFIER] [delimiter='\t' qualifier='"' skip=0 header=0] `,
		"App Version,Price\n1.9,1.9\n1.10,1.10\n":                 `…[TEXT DECIMAL(18,2)] […] `,
		"n,d\n1,01/03/2024\n":                                     `…[INT TEXT] […] Line 2 has "01/03/2024" in the column d, and…locale=…`,
		in(1251, "n,s\n1,Иван\n"):                                 `Windows-1251 …[encoding='Windows-1251' …] The file is not UTF-8…`,
		"a,b\n1,2\n3\n":                                           `…] 1 of the first 2 records have a broken quote or the wrong number of cells, the first on line 3…`,
		"a,b\n1,2\n3,\"x\n":                                       `…] Line 3 opens a cell with ", which never closes…`,
		"a,b\nc,1\nTotal,1\n":                                     `…] The last record may be a row of totals…`,
		"\xFF\xFE\x00\x00a\x00\x00\x00;\x00\x00\x00b\x00\x00\x00": `UTF-32LE 0 true [a b] …[delimiter=';' …] The file is in UTF-32LE…`,
		"a,b\nc,d\n":                                              `…] Line 1 is taken for a header…header=0…`,
		"Id   Qty\n1    4\n22   10\n":                             `…[Id Qty] [INT INT] [widths='5,3' skip=0 header=1] The columns of the first lines seem to be aligned…`,
		inUTF16("\uFEFFa\tb\n1\t2", true):                         `UTF-16BE 0 true [a b] [INT INT] [encoding='UTF-16BE' …] `,
	} {
		r, err := flatfile.Sniff(holding(content), path)
		if got := fmt.Sprintln(r.Encoding, r.Skip, r.Header, r.Names, r.Types, r.Options, r.Warning); err != nil || !matches(got, want+"\n") {
			t.Errorf("%q:\n got %s%v\nwant %s", content, got, err, want)
		}
	}
}

func TestSuggestedTypesKeepAllDigits(t *testing.T) {
	for cells, want := range map[string]string{
		"123456789012345678":            "INT",
		"1 1234567890123456789":         "TEXT",
		"9E4 2E7 15":                    "TEXT",
		"83 84 85+":                     "TEXT",
		"83+ 84-":                       "INT",
		"9E4 2E-7":                      "REAL",
		"+4930123456":                   "TEXT",
		"1 2 two 4":                     "INT",
		"1 two 3":                       "TEXT",
		"1 2 x,y":                       "INT",
		"+5 -3":                         "INT",
		"0.12345678901234":              "REAL",
		"0.1234567890123456":            "DECIMAL(38,16)",
		"1234567890123456.5":            "DECIMAL(38,1)",
		"1.2345678901234567e5":          "TEXT",
		"2024-03-01T10:00:00.123456789": "TEXT",
		"2024-03-01T10:00:00.1234567":   "DATETIME2",
		strings.Repeat("12345678 ", 450_000) + "007":                                    "TEXT",
		strings.Repeat("2024-03-01T10:00:00 ", 250_000) + "2024-03-01T10:00:00.1234567": "DATETIME2",
		strings.Repeat("0.12345 ", 450_000) + "0.12345678901234567":                     "DECIMAL(38,17)",
	} {
		content := "n,v\n1," + strings.ReplaceAll(cells, " ", "\n1,")
		if r, err := flatfile.Sniff(holding(content), path); err != nil || r.Types[1] != want {
			t.Errorf("%.40s: got %v and %v, want %s", cells, r.Types, err, want)
		}
	}
}

func TestCodePagesAreGuessed(t *testing.T) {
	for codePage, text := range map[int]string{
		936:  "名称：订单,数量",
		950:  "名稱：訂單,數量",
		949:  "이름,주문 수량",
		932:  "名前,注文の数",
		1250: "Částka,Zpráva pro příjemce,Účet",
		1251: "Сумма,Счёт получателя",
		1254: "Açıklama,Alıcı,İşlem",
		1257: "Sąskaita,Gavėjas,Įrašų skaičius",
	} {
		r, err := flatfile.Sniff(holding(in(codePage, text+"\n")), path)
		if err != nil || !strings.HasSuffix(r.Encoding, fmt.Sprint(codePage)) {
			t.Errorf("%s: got %s and %v, want %d", text, r.Encoding, err, codePage)
		}
	}
}

// FuzzSniff checks that every failure is an *expr.Error, and that a report without a warning can be followed.
func FuzzSniff(f *testing.F) {
	for _, d := range dialects {
		f.Add(d.content, "", uint8(0))
	}
	f.Add(inUTF16("\uFEFFsep=;\na;b\n1,5;01/03/2024\n", false), "a", uint8(1))
	f.Add("Wa\xB3\xEAsa,\xC8\xE2\xE0\xED\n\n1.250,2\n", "Column1", uint8(2))
	f.Add("T\n"+payments+",,,\nTotal,,,5\n(3 rows)\n", "", uint8(0))
	f.Add("a b\n- -\n1+|2/3/24&|\n", "", uint8(0))
	f.Add("\x00\r,\f", "", uint8(0))
	f.Add("#,\n0\xac", "", uint8(0))
	f.Add("\"\",\n0", "", uint8(0))
	f.Fuzz(func(t *testing.T, content, declared string, choice uint8) {
		files := holding(content[:min(len(content), 2000)])
		check := func(err error) {
			if e, _ := errors.AsType[*expr.Error](err); err != nil && (e == nil || e.Message == "" || e.Cure == "") {
				t.Fatalf("the error %v is a %[1]T, or lacks its cure", err)
			}
		}
		choices := []string{
			"header=1", "header=0", "skip=1", "widths=2,3", "delimiter=;", "qualifier=''", "encoding=932", "encoding=utf-16",
			`escape=\`, "terminator=~", `terminator=|\n`, "footer=1", "pad=1", "null=a", "year_cutoff=2049", "locale=1041",
		}
		options, _ := parse(choices[choice%16 : choice%16+choice/16%2])
		if declared != "" {
			options.Declare(declared, typebridge.Declared([]string{"INT", "MONEY", "DATE", "UUID"}[choice/64]))
		}
		_, err := read(files, options)
		check(err)

		report, err := flatfile.Sniff(files, path)
		check(err)
		if err != nil || report.Warning != "" {
			return
		}
		unaided, err := read(files, flatfile.Options{})
		options, optionErr := parse(report.Options)
		followed, followedErr := read(files, options)
		_, typedErr := read(files, following(t, report))
		if err := errors.Join(err, optionErr, followedErr, typedErr); err != nil {
			t.Fatalf("%+v: %v", report, err)
		}
		if !slices.Equal(followed.names, report.Names) || !slices.Equal(followed.rows, unaided.rows) {
			t.Fatalf("%+v gives %q, but without options it is %q", report, followed.rows, unaided.rows)
		}
	})
}
