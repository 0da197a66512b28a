package flatfile_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
)

const (
	paymentNames = "Payee,Day,Ref,Amount\n"
	paymentRows  = "Alder,2024-01-05,A7,10.50\nBeech,2024-01-06,B2,4.00\nCedar,2024-01-09,C9,1.25\n"
	payments     = paymentNames + paymentRows
)

// TestRowsThatAreNoData gives each file's sound records by their first cells, and a part of its warning.
// A file whose warning is "" must have none.
func TestRowsThatAreNoData(t *testing.T) {
	const three = "Alder Beech Cedar"
	for _, c := range []struct{ name, content, sound, warning string }{
		{"plain", payments, three, ""},
		{"blank rows", paymentNames + "\n" + strings.ReplaceAll(paymentRows, "\n", "\n,,,\n"), three, ""},
		{"a title", "Payments,,,\n,,,\n" + payments, three, ""},
		{"an empty last cell", payments + "Damson,2024-01-10,D1,\n", three + " Damson", ""},
		{"a firm called Total", payments + "Total Oil,2024-01-10,T1,3.00\n", three + " Total Oil", ""},
		{"a misfit first", paymentNames + "Ash,2024-01-04,A1,two\n" + paymentRows, "Ash " + three, ""},
		{"sparse records", "Id,A,B,C\n1,2,3,4\n2,,,\n3,2,3,4\n4,,,\n5,1,1,1\n6,,,\n", "1 2 3 4 5 6", ""},
		{"numbers in words", "Id,Text\n1,3 rows of seats\n2,(2 rows)\n", "1 2", ""},

		{"a footnote", payments + ",,,\nAmounts are net,,,\n", three, "footer=1"},
		{"footnotes without a gap", payments + "* provisional,,,\nSource: ledger,,,\n\n", three, "footer=3"},
		{"prose without a gap", payments + "All the amounts above include tax,,,\n", three, "footer=1"},
		{"a note among numbers", payments + ",,,unaudited\n", three, "footer=1"},
		{"a bare last record", payments + "Damson,,,\n", three + " Damson", "may be a footnote"},
		{"a trailer", payments + "TRAILER,3\n", three, "footer=1"},
		{"a signature", payments + ",,,\nPrepared by,J Smith,Finance,\n", three, "footer=1"},
		{"a balance", payments + "Elm,,Closing balance,17.00\n", three + " Elm", "may be a row of totals"},
		{"a balance far down", paymentNames + padding(paymentRows) + "Elm,,Closing balance,17.00\n", three + " Elm", "may be a row of totals"},
		{"a total", payments + "Total,,,15.75\n", three, "footer=1"},
		{"a longer label", payments + ",,Total for January,15.75\n,,,\nDraft,,,\n", three, "footer=3"},
		{"no label", payments + ",,,15.75\n", three, "footer=1"},
		{"a total without a gap could be data", "Firm,Jobs\nShell,4\nTotal,4\n", "Shell Total", "may be a row of totals"},
		{"unless it stands apart", "Firm,Jobs\nShell,4\nBP,1\n\nTotal,5\n", "Shell BP", "footer=1"},
		{"a gap that the records have too", "Firm,Note,Jobs\nShell,,4\nTotal,,4\n", "Shell Total", "may be a row of totals"},
		{"statistics below values", "Run,Load\n1,4.5\n2,6.5\n3,1.0\nMean,4.0\nStd Dev,2.8\n", "1 2 3", "footer=2"},
		{"statistics above values", "Run,Load\nMin,1.0\nMax,6.5\n1,4.5\n2,6.5\n3,1.0\n", "1 2 3", "a summary"},
		{"a code called MAX", "Code,Shops\n01,4\n02,7\n03,1\nLEO,9\nMAX,2\n", "01 02 03 LEO MAX", ""},
		{"a man called Max", "Name,Age\nAnn,41\nBo,7\nMax,30\n", "Ann Bo Max", ""},
		{"a full trailer", "Id,Name,Pay\n1,Ann,4.5\n2,Bo,3.0\nTRAILER,2,7.5\n", "1 2", "footer=1"},
		{"a word for the last key", "Id,Pay\n1,4.5\n2,3.0\n3,1.0\nChecked,9\n", "1 2 3 Checked", "may be a summary"},
		{"types of record", "D,17,4.5\nD,18,3.0\nT,2,7.5\n", "D T", "may be a summary"},
		{"an average", payments + "Average,2024-01-07,-,5.25\n", three + " Average", "may be a summary"},
		{"a total first", "Area,Jobs\nTotal,9\nLeeds,4\nOslo,5\n", "Total Leeds Oslo", "row of totals"},
		{"sums by any name", "Area;Jobs;Pay\nNorway;9;1.003,50\nBergen;4;1.000,25\nOslo;5;3,25\n", "Norway Bergen Oslo", "the sums of those"},
		{"a sum by chance", "Name,Age\nAnn,1\nBo,2\nCy,3\n", "Ann Bo Cy", ""},
		{"a record in a comment", "Id,Qty\n1,4\n#2,5\n3,6\n4,1\n", "1 #2 3 4", "a comment"},
		{"a row count under one column", "Id\n--\n1\n2\n\n(2 rows affected)\n", "1 2", "footer=1"},
		{"a row count of nothing", "Id,Name\n--,----\n\n(0 rows affected)\n", "", "footer=1"},
		{"far down", paymentNames + padding("Alder,2024-01-05,\"A\n7\",1.00\n") + ",,,\n,,,9.00\nSee notes,,,\n,,,\n", "Alder", "footer=3"},

		{"units", paymentNames + ",,,EUR\n" + paymentRows, three, "row of units"},
		{"types", paymentNames + "text,date,text,money\n" + paymentRows, three, "row of units"},
		{"three rows of names", "Who,When,,\nPayee,Day,Ref,Amount\nname,(UTC),code,(£)\n" + paymentRows, three, "row of units"},
		{"groups above the names", "Who,,What,\n" + payments, three, "passed over as a title"},
		{"groups above text", "Id,Name,\n,First,Last\n1,Ann,Lee\n2,Bo,Ek\n", "1 2", "further row of the header"},
		{"years below the names", "Land,People,People\n,2010,2020\nPeru,29.1,33.2\nChile,17.2,19.3\n", "Peru Chile", "further row"},
		{"numbers below the names", "Land,Men,Women,All\nA,1,2,3\nPeru,14,15,29\nChile,8,9,17\n", "A Peru Chile", "further row"},
		{"numbers in brackets", "Men,Women,All\n(1),(2),(3)\n14,15,29\n8,9,17\n", "14 8", "further row"},
		{"a number above each column", "Land,Men,Women\n1,2,3\nPeru,14,15\nChile,8,9\n", "Peru Chile", "further row"},
		{"tags", "land,town\n#country,#loc+name\nPeru,Lima\nChile,Arica\n", "#country Peru Chile", "further row"},
		{"settings above the values", "Probe,B\nGain,100\n400,0.5\n401,0.7\n402,0.9\n", "Gain 400 401 402", "further row"},
		{"a title with a comma", "Annual rain, Arica\n2001,5\n2002,0\n", "2001 2002", "could be a title"},
		{"a prompt", "SQL> select a, b from t;\n1,5.5\n2,0.5\n", "1 2", ""},
		{"a second table without a gap", payments + "Bank,Opened,Code,Balance\n" + paymentRows, three + " Bank", "another table"},
		{"a wide title", "Run 4,by Ann,on Monday,in May,at noon\n" + payments, three, "passed over as a title"},
		{"a repeated header", payments + "\uFEFF" + payments, three, "line 5"},
		{"subtotals", payments + "Subtotal,,,15.75\n" + strings.Repeat(paymentRows, 4), three, "row of totals"},
		{"a second table", payments + "\nBank,Opened,Code,Balance\nElm,2020-01-01,E,1.00\n", three + " Elm", "another table"},
		{"dashes", payments + "-----,---,---,-----\n" + paymentRows, three, "row of dashes"},
		{"a heading", payments + "February,,,\n" + paymentRows, three + " February", "a heading"},

		{"NULL first", "Alder,NULL,NULL\nBeech,4,2024-01-06\nCedar,1,2024-01-09\n", three, "NULL"},
		{"one odd cell first", "Alder,7,X,3,2024-01-05\nBeech,2,4,1,2024-01-06\nCedar,9,1,1,2024-01-09\n", three, "taken for data"},
		{"times as names", "Site,00:30,01:00\nAlder,1.5,2\nBeech,2.5,3\nCedar,1,4\n", three, ""},
		{"numbers as names", ",0,1,2\nAlder,5,2,7\nBeech,2,3,1\nCedar,1,4,4\n", three, "numbers the columns"},
		{"a scale as names", "Size,10,20,50\nS,1,7,3\nM,4,2,6\n", "Size S M", "could be a header"},
		{"other quotes", "n,s\n1,'a'\n2,b\n3,c\n", "1 2 3", "quotes that are kept"},
		{"doubled quotes in a bare cell", "n,s\n1,a 12\"\" pipe\n2,b\n", "1 2", "quotes that are kept"},
		{"an empty string in bare JSON", "n\ts\n1\t{\"a\":\"\"}\n2\t{}\n", "1 2", ""},
		{"decimal commas, or two columns", "1,5\n-2,25\n3,0\n", "1 -2 3", "a part of their numbers"},
		{"amounts, or two columns", "4,434.25\n12,100.00\n", "4 12", "a part of their numbers"},
		{"a tab before a list", "red\t1,2,3,4,5,6,7,8,9\nblue\t3,1,4,1,5,9,2,6,5\ntan\t2,7,1,8,2,8,1,8,2\n", "blue\t3 tan\t2", `delimiter='\t'`},
		{"semicolons at the end", "Id,Name,Pay;;;\n1,Ada,4.50;;;\n2,Ben,3.00;;;\n", "1 2", `terminator=';;;\n'`},
		{"a limit first", "Ash,<LOD\nAlder,1.5\nBeech,0.4\n", "Alder Beech", "taken for a header"},
		{"a list of settings", "host,alder\nport,8080\nuser,ada\ntries,3\nmode,fast\nwait,9\n", "port user tries mode wait", "taken for a header"},
		{"numbers above text", "0,1\nAlder,12\nBeech,40\n", "0 Alder Beech", "could be a header"},
		{"a point beside decimal commas", "Ort;Breite;Preis\nBonn;50.737;12,50\n", "Bonn", "only other columns show"},
		{"only text", "Alder,tree,UK\nBeech,tree,UK\nCedar,tree,UK\n", three, "taken for data"},
		{"paths", "C:\\My Files\\a.csv\nD:\\b.csv\n", `C:\My Files\a.csv D:\b.csv`, ""},
		{"colons", "1:a:b\n2:c:d\n", "1 2", "also common in text"},
		{"lines in quotes", "\"n,s\"\n\"1,a\"\n\"2,b\"\n", "1,a 2,b", "read as one cell"},
		{"ditto marks", "n\ts\n1\t\"\n2\t\"\n3\tc\n", "1 3", "runs on over"},

		{"Western", in(1252, "Id,Name\n1,Müller Françoise été mère año São Ærø fête cœur Genève\n"), "1", ""},
		{"perhaps Latvian", in(1257, "Id,Name\n1,Rīga\n"), "1", "taken for Windows-1252"},
		{"perhaps Polish", in(1250, "Id,Name\n1,Gdańsk\n"), "1", "taken for Windows-1252"},
		{"perhaps Croatian", in(1250, "Id,Name\n"+padding("1,Horvat\n")+"1,Marić\n"), "1", "taken for Windows-1252"},
		{"spoiled before", "Id,Name\n1,MÃ¼ller\n", "1", "wrong code page"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, err := read(holding(c.content), flatfile.Options{})
			var sound []string
			for _, row := range got.rows {
				first, _, _ := strings.Cut(row, "|")
				if !strings.Contains(row, " (the record") && !slices.Contains(sound, first) {
					sound = append(sound, first)
				}
			}
			if err != nil || strings.Join(sound, " ") != c.sound {
				t.Errorf("got %q and %v, want %s", sound, err, c.sound)
			}
			report, err := flatfile.Sniff(holding(c.content), path)
			warned := strings.Contains(strings.ToLower(report.Warning), strings.ToLower(c.warning))
			if err != nil || !warned || c.warning == "" && report.Warning != "" {
				t.Errorf("got the warning %q and %v, want %q", report.Warning, err, c.warning)
			}
		})
	}
}
