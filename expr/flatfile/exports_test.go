package flatfile_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
)

func crlf(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }

func packed(text string) string {
	var archive bytes.Buffer
	w := gzip.NewWriter(&archive)
	fmt.Fprint(w, text)
	w.Close()
	return archive.String()
}

// TestExports follows the report on one table, as each tool writes it.
func TestExports(t *testing.T) {
	const (
		counted = "\n(3 rows affected)\n"
		want    = `1|Rope|4.50|2024-05-01 2|6" nail, zinc|NULL|2024-05-14 3|Tar|19.00|NULL`
	)
	for name, content := range map[string]string{
		"Management Studio's grid": "\uFEFF" + crlf(`1,Rope,4.50,2024-05-01
2,"6"" nail, zinc",NULL,2024-05-14
3,Tar,19.00,NULL
`),
		"Management Studio's report": "\uFEFF" + crlf(`No          Item            Cost     Due
----------- --------------- -------- ----------
1           Rope            4.50     2024-05-01
2           6" nail, zinc   NULL     2024-05-14
3           Tar             19.00    NULL
`+counted+"\n\nCompletion time: 2024-05-20T08:00:01.5550123+02:00\n"),
		"sqlcmd": crlf(`Changed database context to 'Shop'.
No          Item            Cost     Due
----------- --------------- -------- ----------------
          1 Rope                4.50       2024-05-01
          2 6" nail, zinc       NULL       2024-05-14
          3 Tar                19.00             NULL
` + counted),
		"sqlcmd -W -s": inUTF16(crlf("\uFEFFNo|Item|Cost|Due\n--|----|----|---\n1|Rope|4.50|2024-05-01\n"+
			"2|6\" nail, zinc|NULL|2024-05-14\n3|Tar|19.00|NULL\n"+counted), false),
		"bcp -c":      crlf("1\tRope\t4.50\t2024-05-01\n2\t6\" nail, zinc\t\t2024-05-14\n3\tTar\t19.00\t\n"),
		"bcp -t -r":   crlf("1~|Rope~|4.50~|2024-05-01@@\n2~|6\" nail, zinc~|~|2024-05-14@@\n3~|Tar~|19.00~|@@\n"),
		"MySQL":       "1\tRope\t4.50\t2024-05-01\n2\t6\" nail, zinc\t\\N\t2024-05-14\n3\tTar\t19.00\t\\N\n",
		"MySQL's CSV": `1,"Rope",4.50,"2024-05-01"` + "\n" + `2,"6\" nail, zinc",\N,"2024-05-14"` + "\n" + `3,"Tar",19.00,\N` + "\n",
		"psql": ` no |     item      | cost  |    due
----+---------------+-------+------------
  1 | Rope          |  4.50 | 2024-05-01
  2 | 6" nail, zinc |       | 2024-05-14
  3 | Tar           | 19.00 |
(3 rows)

`,
		"packed, with short years": packed("No;Item;Cost;Due\n1;Rope;4,50;01.05.24\n2;\"6\"\" nail, zinc\";;14.05.24\n3;Tar;19,00\n" + counted),
	} {
		t.Run(name, func(t *testing.T) {
			report, err := flatfile.Sniff(holding(content), path)
			if err != nil {
				t.Fatal(err)
			}
			got, err := read(holding(content), following(t, report))
			rows := strings.Join(strings.Fields(strings.Join(got.rows, " ")), " ")
			rows = strings.NewReplacer(" |", "|", "| ", "|").Replace(rows)
			if strings.HasPrefix(name, "packed") { // one short record is no reason to pad them all
				rows = strings.TrimSuffix(rows, " (the record has 3 cells instead of 4. Give pad=1 if the missing cells are empty)")
			}
			if err != nil || rows != want {
				t.Errorf("got %s, %v\nafter %+v", rows, err, report)
			}
		})
	}
}

func TestTerminatorsAndEscapes(t *testing.T) {
	checkReadings(t, []reading{
		{"lines in cells", "1+|<a>\n<b/>\n</a>+|5&|\n2+|+|6&|\r\n3+|c+|&|", nil,
			"Column1|Column2|Column3 1:1|<a>\n<b/>\n</a>|5 4:2||6 5:3|c|"},
		{"always an empty last cell", "1+|a+|&|\n2+|b+|&|\n", nil, "Column1|Column2|Column3 1:1|a| 2:2|b|"},
		{"the delimiter again", "1~~a\nb~~\n2~~c~~\n3~~d~~\n", nil, "Column1|Column2 1:1|a\nb 3:2|c 4:3|d"},
		{"CRLF, and LF in cells", "n\ts\r\n1\ta\nb\r\n2\tc\r\n", nil, "n|s 2:1|a\nb 4:2|c"},
		{"a long file", "n+|s&|\n" + padding("1+|a\nb&|\n") + "2+|c&|\n", nil, "…:1|a\nb …:2|c"},
		{"no line ends", "T~n,s~1,a~2,b~", with("terminator=~", "skip=1"), "n|s 3:1|a 4:2|b"},
		{"turned off", "1|a~\n2|b~\n", with(`terminator=\n`), "Column1|Column2 1:1|a~ 2:2|b~"},
		{"a sign is no delimiter", "a|$5\nb|$6\n", with("header=0"), "Column1|Column2 1:a|$5 2:b|$6"},
		{"MySQL's tabs", "1\ta\\\tb\\\\\t\\N\n2\tc\\\nd\\n\t\\\\N\n3\te\tf\n", with(`null=\N`),
			"Column1|Column2|Column3 1:1|a\tb\\|NULL 2:2|c\nd\n|\\N 4:3|e|f"},
		{"paths", "n,p\n1,\"C:\\new\\\"\n2,C:\\tmp\\\n", nil, `n|p 2:1|C:\new\ 3:2|C:\tmp\`},
		{"a late escape", "n,s\n" + padding("1,a\n") + `2,"b\"c"`, nil, `…(cell 2 opens…Give escape='\'…)`},
		{"bcp's empty strings", "10\t\x00\t\x00\t\x00\r\n11\t\x00\ta\t\x00\r\n", nil, "Column1|Column2|Column3|Column4 1:10||| 2:11||a|"},
		{"a tab after a quote", "a,b\n\"1,5\"\t,x\n", nil, "a|b 2:1,5|x"},
		{"names of rows", "\"m\",\"n\"\n\"a\",1,2\n\"b\",3,4\n", nil, "Column1|m|n 2:a|1|2 3:b|3|4"},
		{"but not stray commas", "s,n\na,1,5\nb,2,5\n", nil, "s|n 2:a|1,5 (…) 3:b|2,5 (…)"},
	})
}

func TestOptionsForCells(t *testing.T) {
	checkReadings(t, []reading{
		{"null", "s,n\nNULL, NULL\n\"NULL\",\"NULL\"\nnull,1\n", with("null=NULL", "n INT"), "s|n 2:NULL|NULL 3:NULL|NULL 4:null|1"},
		{"another null", "s,n\n~,~\n\"~\",1\n", with("null=~", "qualifier=\"", "n INT"), "s|n 2:NULL|NULL 3:~|1"},
		{"an empty null", "s,n\n,1\n\"\",2\n", with("null="), "s|n 2:NULL|1 3:|2"},
		{"pad", "a,b,c\n1\n2,3,4,5\n6,7,8\n", with("pad=1", "b INT"), "a|b|c 2:1|NULL| 3:2|3|4,5 (…4 cells…) 4:6|7|8"},
		{"footer", "a,b\n1,2\n\n\"x\n\n", with("footer=2"), "a|b 2:1|2"},
		{"a long footer", inUTF16(crlf("a,b\n1,2\n"+strings.Repeat("x\n", 50_000)), true), with("footer=50000"), "a|b 2:1|2"},
		{"a packed footer", packed("a,b\n" + padding("1,2\n") + "3,4\nx"), with("footer=1"), "…:3|4"},
		{"only a footer", "a,b\n1,2\n", with("footer=2"), "input: f.csv: the file has nothing above…"},
		{"a cut archive", packed("a,b\n" + padding("1,2\n"))[:500], nil, "…input: f.csv: the gzip archive is damaged…"},
		{"short years", "d\n1/2/49\n13/2/50 10:30\n3-Mar-07\n1/2/1907\n", with("d DATETIME", "year_cutoff=2049"),
			"d 2:2049-02-01 00:00:00 3:1950-02-13 10:30:00 4:2007-03-03 00:00:00 5:1907-02-01 00:00:00"},
		{"in an open order", "d\n1/2/49\n", with("d DATE", "year_cutoff=2049"), "input: …whether the day or the month…"},
		{"with the year first", "d\n24-03-14\n", with("d DATE", "year_cutoff=1999", "locale=1041"), "d 2:1924-03-14"},
		{"which dashes may mean", "d\n24-03-14\n", with("d DATE", "year_cutoff=2049"), "d 2:!24-03-14"},
		{"a late pound sign", "p\n" + padding("1.5\n") + "\"£1,000.25\"\n\"2,5 €\"\n", with("p MONEY"), "…:1000.2500 …:!2,5 €"},
		{"names with one capital", "µg,μg\n1,2\n", with("μg INT", "µg MONEY"), "µg|μg 2:1.0000|2"},
		{"a sheet of a CSV", "a\n", with("sheet=x"), "input: f.csv: the file is not a workbook…"},
	})
}

func TestMisfitsNameTheirOption(t *testing.T) {
	_, reader := startReading(t, holding("n,d\nNULL,14.03.24\n"), "n INT", "d DATE")
	var batch flatfile.Batch
	if err := reader.Read(&batch); err != nil {
		t.Fatal(err)
	}
	for column, option := range []string{"null='NULL'", "year_cutoff="} {
		if _, err := new(flatfile.Converter).Value(&batch, 0, column); err == nil || !strings.Contains(err.Error(), option) {
			t.Errorf("got %v, want the option %s", err, option)
		}
	}
}
