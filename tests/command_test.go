package tests

import (
	"database/sql"
	"encoding/json"
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

func TestCommandItself(t *testing.T) {
	expectCommands(t, t.TempDir(), []commandCase{
		{"--help", 0, "ssis eval | validate | run | audit | compare"},
		{"--version", 0, "ssis " + query(open(t), "SELECT ssis_version()")},
		{"evl | 1", 2, "Did you mean eval?"},
		{"run", 2, "run takes one or more packages | See ssis run --help"},
		{"run | --keepgoing | a.dtsx", 2, "unknown flag: --keepgoing"},
		{"completion | bash", 0, "complete "},
		{"__complete | run | --format | j", 0, "json\n | junit\n"},
	})
}

func TestCommandEvalValues(t *testing.T) {
	for line, want := range map[string]string{
		"Qty * Price | Qty=3 | Price=19.99":                       "59.97",
		"Qty / 2 | Qty=7":                                         "3",
		"Qty / 2 | (DT_CY)Qty=7":                                  "3.500000000000000",
		"x * 3 == 0.3 | x=0.1":                                    "True",
		"x | x=-12345678901234567890.123456789":                   "-12345678901234567890.123456789",
		"-Qty * 2 | Qty=-4":                                       "8",
		"-fee + 1 | fee=3":                                        "-2",
		"LEN(Code) | Code=007":                                    "3",
		`LEN(Code) | Code="12345"`:                                "5",
		`LEN(Code) | Code=`:                                       "0",
		`ISNULL(a) && !ISNULL(b) | a=NULL | b="NULL"`:             "True",
		"NULL(DT_I4)":                                             "NULL",
		`On ? "yes" : "no" | On=false`:                            "no",
		"[a=b] + c | [a=b]=x=y | c=z":                             "x=yz",
		"@[User::A] + @[$Project::B] | User::A=1 | $Project::B=2": "3",
		"@[User::A] + @B | (DT_I4) User::A=1 | @[User::B]=2":      "3",
		"YEAR(Day) | Day=2024-03-04":                              "2024",
		"YEAR(GETDATE()) | --now | 1999-12-31":                    "1999",
		"(DT_WSTR,9)x | x=1.5 | --locale | 1031":                  "1,5",
		`"it's\r\n" + "two lines"`:                                "it's\ntwo lines",
	} {
		got := callSSIS(t, "", append([]string{"eval"}, strings.Split(line, " | ")...)...)
		if got != (ending{out: want + "\n"}) {
			t.Errorf("%s: got %+v, want %s", line, got, want)
		}
	}
}

func TestCommandEval(t *testing.T) {
	folder := folderWith(t, map[string]string{
		"bom.txt":    "\uFEFF\"é'\" + x\r\n",
		"little.txt": "\xFF\xFE\"\x00\xE9\x00\"\x00\r\x00\n\x00",
		"big.txt":    "\xFE\xFF\x00\"\x00\xE9\x00\"",
		"ansi.txt":   "\"\xE9\"",
	})
	expectCommands(t, folder, []commandCase{
		{"eval | -f | bom.txt | x=!", 0, "é'!\n"},
		{"eval | -f | little.txt", 0, "é\n"},
		{"eval | -f | big.txt", 0, "é\n"},
		{"eval | -f | ansi.txt", 2, "Save it as UTF-8"},
		{"eval | -f | none.txt", 2, "cannot read none.txt"},
		{"eval", 2, "takes an expression"},
		{"eval | 1 | + | 2", 2, "Put the whole expression in single quotes"},
		{"eval | x | x=1 | x=2", 2, "given twice. Write each input once"},
		{"eval | 1 | --format | junit", 2, "Choose from text, json"},
		{"eval | 1 + [List Price]", 1, "as in '[List Price]=5' | \n      ^~~~~~~~~~~~\n"},
		{"eval | LEN(Zip) | Zip=90210", 1, "write '(DT_WSTR)Zip=90210'"},
		{"eval | 1 / x | x=0 | --explain", 1, "└─ x | ssis: cannot divide"},
		{"eval | 1 / x | x=0 | --format | json", 1, `"code": "division_by_zero" | "type": "DT_I8"`},
		{"eval | 7.0 / 2 | --format | json", 0, `"value": "3.500000000000"`},
	})
	piped := exec.Command(program(t), "eval", "-f", "-", "x=2")
	piped.Stdin = strings.NewReader("x +\n1\n")
	finish(t, piped).expect(t, 0, "3\n")
}

func TestCommandValidate(t *testing.T) {
	folder := folderWith(t, map[string]string{
		"good.csv":      "Id,Qty\n1,5\n2,7\n",
		"bad.csv":       "Id,Qty\n" + strings.Repeat("1,5\n", 30) + "2,0\n3,\nx,1\n4,1,1\n",
		"odd, name.csv": "[a] (b);c=d,e\n1;2\n3;4\n",
		"days.csv":      "Id,Day\n1,01/03/2024\n2,02/04/2024\n",
		"header.csv":    "Id,Qty\n",
		"empty.csv":     "",
		"rules.json":    "\uFEFF" + `{"positive": "Qty > 0", "small": "Qty < @[User::Most]"}`,
		"broken.json":   "{\n'positive': 1}",
	})
	expectCommands(t, folder, []commandCase{
		{"validate | good.csv | --rule | Qty > 0", 0, "All 2 rows of good.csv pass. | Id INT, Qty INT"},
		{"validate | bad.csv | -r | Qty > 0", 1, "4 of 34 rows | bad.csv:32  Qty = 0 | NULL in 1 row | Column Id | bad.csv:35"},
		{"validate | bad.csv | -t | id=TEXT", 1, "1 of 34 rows | Broken records"},
		{"validate | good.csv | --rules | rules.json | --var | User::Most=6.5", 1, "✗ small  false in 1 row"},
		{"validate | good.csv | -t | Qty=DT_BOOL", 1, "2 of 2 rows"},
		{"validate | good.csv | --header=0 | -r | Column1 != \"Id\" | -t | Column1=TEXT | -t | Column2=TEXT", 1, "1 of 3 rows"},
		{"validate | odd, name.csv | --delimiter | ; | -r | [c=d,e] < 4", 1, "odd, name.csv:3  c=d,e = 4"},
		{"validate | days.csv", 0, "Warning: | --locale=1033"},
		{"validate | days.csv | --locale | 2057 | -r | DAY(Day) < 3", 0, "Day DATE"},
		{"validate | header.csv | --header", 1, "has no rows"},
		{"validate | empty.csv", 1, "empty"},
		{"validate | none.csv", 2, "cannot read none.csv"},
		{"validate | .", 2, "it is a folder"},
		{"validate | good.csv | -r | Qtty > 0", 2, "Did you mean Qty?"},
		{"validate | good.csv | -t | Qtty=INT", 2, `Did you mean "Qty"?`},
		{"validate | good.csv | -t | Qty=INT, skip=1", 2, "is no type"},
		{"validate | good.csv | --skip | some", 2, "skip cannot be"},
		{"validate | good.csv | --rules | broken.json", 2, "broken.json is not one JSON object (line 2"},
		{"validate | good.csv | -o | good.csv", 2, "it is one of the inputs"},
	})
}

func makeDatabase(t *testing.T, path, script string) {
	db, err := sql.Open("sqlite3", path)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	if _, err := db.Exec(script); err != nil {
		t.Fatal(err)
	}
}

func TestCommandCompare(t *testing.T) {
	folder := folderWith(t, map[string]string{
		"a.csv":     "Id,Total\n1,5.00\n2,6.49\n3,1\n",
		"same.csv":  "Total;Id\n1;3\n5.00;1\n6.49;2\n",
		"b.csv":     "Id,Total\n1,5\n2,6.50\n4,1\n",
		"close.csv": "Id,Total\n1,5\n2,6.50\n3,1\n",
		"codes.csv": "Id,Total\n001,5\n2,6.50\n3,1\n",
		"wide.csv":  "Id,Total,At\n1,5.00,x\n2,6.49,y\n3,1,z\n",
	})
	makeDatabase(t, filepath.Join(folder, "100% #1.db"), `CREATE TABLE other(x); CREATE TABLE "a:b"(Id INT, Total MONEY);
		INSERT INTO "a:b" VALUES (1, 5), (2, 6.49), (3, 1)`)
	expectCommands(t, folder, []commandCase{
		{"compare | a.csv | same.csv", 0, "have the same 3 rows"},
		{"compare | a.csv | b.csv | --key | Id", 1, "4 differences | 2 rows with another Total | 1 row only in b.csv"},
		{"compare | a.csv | b.csv | --key | Id | -t | Total=MONEY", 1, "3 differences | 6.49   6.5"},
		{"compare | a.csv | close.csv | --tolerance | 0.02", 0, "the same"},
		{"compare | a.csv | codes.csv | --tolerance | 0.02", 1, "2 differences | 001"},
		{"compare | a.csv | wide.csv", 2, "--ignore At"},
		{"compare | a.csv | wide.csv | --ignore | At", 0, "the same"},
		{"compare | 100% #1.db:a:b | a.csv", 0, "the same"},
		{"compare | 100% #1.db | a.csv", 2, "has 2 tables. Name one"},
		{"compare | 100% #1.db:others | a.csv", 2, `Did you mean "other"?`},
		{"compare | none.db:t | a.csv", 2, "cannot read none.db"},
	})
}

func TestCommandReadsFilesAnywhere(t *testing.T) {
	folder := folderWith(t, map[string]string{"data/a.csv": "Id\n1\n", "work/.keep": ""})
	paths := []string{"../data/a.csv", filepath.Join(folder, "data/a.csv")}
	if os.Symlink(paths[1], filepath.Join(folder, "work/link.csv")) == nil {
		paths = append(paths, "link.csv")
	}
	for _, path := range paths {
		callSSIS(t, filepath.Join(folder, "work"), "validate", path).expect(t, 0, "passes")
	}
}

// hostile has what means something to a terminal, to Markdown, to XML and to JSON.
const hostile = "\x1b[2J\a\u009b\u202e\u2066\x7f<b>&]]>*x*"

func TestCommandKeepsDataHarmless(t *testing.T) {
	flow := designer.New(false)
	flow.FileSource("Orders", "Id i4", "Qty i4")
	folder := folderWith(t, map[string]string{
		"Load.dtsx":  flow.String(),
		"Orders.csv": "Id,Qty\n1," + hostile + "\n" + strings.Repeat("2,3\n", 200),
		"other.csv":  "Id,Qty\n1,2\n",
	})
	offered, _, _ := strings.Cut(callSSIS(t, folder, "__complete", "run", "--format", "").out, "\n:")
	formats := strings.Fields(offered)
	expect(t, strings.Join(formats[:4], " "), "text json markdown junit")
	isHarmful := func(r rune) bool { return r != '\n' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) }
	for _, args := range [][]string{
		{"validate", "Orders.csv", "--encoding", "UTF-8"},
		{"compare", "Orders.csv", "other.csv", "--encoding", "UTF-8", "--all"},
		{"run", "Load.dtsx", "--trace"},
	} {
		for _, format := range formats {
			got := callSSIS(t, folder, append(args, "--format", format)...)
			switch {
			case got.status != 1 || !strings.Contains(got.out, "2J"):
				t.Errorf("%v as %s does not show the value: %+v", args, format, got)
			case strings.ContainsFunc(strings.ReplaceAll(got.out, "\t", ""), isHarmful):
				t.Errorf("%v as %s has a control character: %q", args, format, got.out)
			case format != "text" && format != "json" && strings.Contains(got.out, "<b>&"):
				t.Errorf("%v as %s has markup: %s", args, format, got.out)
			case format == "json" && !json.Valid([]byte(got.out)),
				format == "junit" && xml.Unmarshal([]byte(got.out), new(struct{})) != nil:
				t.Errorf("%v is not valid %s: %s", args, format, got.out)
			}
		}
	}
	for _, args := range [][]string{
		{hostile}, {"run", "--" + hostile}, {"run", hostile}, {"audit", hostile}, {"validate", hostile},
		{"eval", hostile}, {"eval", "x", "x=" + hostile}, {"eval", "(DT_I4)x", "x=" + hostile, "--explain"},
	} {
		got := callSSIS(t, folder, args...)
		if printed := got.out + got.complaints; printed == "" || strings.ContainsFunc(printed, isHarmful) {
			t.Errorf("%q printed %q", args, printed)
		}
	}

	var report struct {
		Failures []struct{ Inputs map[string]string }
	}
	got := callSSIS(t, folder, "validate", "Orders.csv", "--encoding", "UTF-8", "--format", "json")
	if err := json.Unmarshal([]byte(got.out), &report); err != nil || len(report.Failures) != 1 {
		t.Fatal(err, got)
	}
	expect(t, report.Failures[0].Inputs["Qty"], hostile)
}
