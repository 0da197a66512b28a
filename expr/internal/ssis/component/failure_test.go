package component_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
)

// TestDispositions gives each component a good row, one with an error and one with a truncation, under each disposition.
func TestDispositions(t *testing.T) {
	const source = "(1, '7', 'ab'), (2, 'x', 'cd'), (3, '9', 'long')"
	for _, c := range []struct {
		name  string
		draw  func(w *workbench, on string) // a component named C, with the output columns N and S
		codes string                        // of the error and the truncation
		// ignored is N and S under Ignore failure, and redirected is the error output with its ErrorCode.
		ignored, errorColumns, redirected string
	}{
		{"Flat File Source", func(w *workbench, on string) {
			w.file("C.csv", "1,7,ab\n2,x,cd\n3,9,long")
			w.FileSource("C", "Id i4", "N i4 "+on, "S wstr,2 "+on).Format("ColumnNamesInFirstDataRow=False")
		}, "conversion", "7|ab; |cd; 9|lo", "Line", "2,x,cd\n|-1071607676; 3,9,long|-1071607675"},
		{"source", func(w *workbench, on string) {
			w.table("C(Id, N, S)", source)
			w.Source("C", "Id i4", "N i4 "+on, "S wstr,2 "+on)
		}, "conversion", "7|ab; |cd; 9|lo", "Id", "2|-1071607694; 3|-1071607693"},
		{"Derived Column", func(w *workbench, on string) {
			w.Source("In", "Id i4", "A wstr,9", "S wstr,4").Derive("C", "N i4 "+on+" : (DT_I4)A", "S "+on+` : UPPER(S) + "__"`)
		}, "conversion", "7|AB__; |CD__; 9|LONG", "A, S", "x|CD__|-1073442796; 9||-1073442716"},
		{"Data Conversion", func(w *workbench, on string) {
			w.Source("In", "Id i4", "A wstr,9", "B wstr,9").Convert("C", "N i4 "+on+" : A", "S str,2,1252 "+on+" : B")
		}, "conversion", "7|ab; |cd; 9|lo", "A, B", "x|cd|-1071607681; 9|long|-1071607680"},
		{"Lookup", func(w *workbench, on string) {
			w.table("C(Id, N, S)", "(1, 7, 'ab'), (3, 9, 'long')")
			w.Source("In", "Id i4").Lookup("C", dispositionIn(on), []string{"Id"}, "N i4", "S wstr,2 "+on)
		}, "no_match", "7|ab; |; 9|lo", "Id", "2|-1071607778; 3|-1071607680"},
		{"destination", func(w *workbench, on string) {
			w.table("In(Id, N, S)", source)
			w.Source("In", "Id i4", "N wstr,9", "S wstr,9").To("C", dispositionIn(on), "N i4", "S wstr,2")
		}, "conversion", "7|ab; |cd; 9|lo", "N, S", "x|cd|-1071607689; 9|long|-1071607688"},
	} {
		for _, action := range []string{"fail", "ignore", "redirect"} {
			inBothFormats(t, c.name+"/"+action, func(w *workbench) {
				w.table("In(Id, A, B, S)", "(1, '7', 'ab', 'ab'), (2, 'x', 'cd', 'cd'), (3, '9', 'long', 'long')")
				c.draw(w, "error="+action+" truncation="+action)
				shown := w.eachReject(func(r dtsx.Reject) string {
					return fmt.Sprintf("%d|%s|%s", r.Row, r.Action, r.Err.Code)
				})
				w.equal(shown, fmt.Sprintf("2|%s|%s; 3|%[1]s|truncation", action, c.codes))
				var rows, failed int64
				w.eachCount("C", func(count dtsx.Count) string {
					rows += count.Rows
					failed += count.Failed
					return ""
				})
				totals := fmt.Sprintf("%d|%d", rows, failed)
				switch action {
				case "fail":
					w.equal(totals, "1|2")
					w.contains(strings.Join(w.read("C", "N", false, plain), "; "), "7; "+c.codes+": C, ")
				case "ignore":
					w.equal(totals, "3|0")
					w.rows("C", "N, S", c.ignored)
				default:
					w.equal(totals, "3|0")
					w.rows("C.Errors", c.errorColumns+", ErrorCode", c.redirected)
					w.reports("C", "from which no path leads")
				}
			})
		}
	}
}

func dispositionIn(settings string) string {
	return strings.TrimPrefix(strings.Fields(settings)[0], "error=")
}

func TestDispositionsOfConditionsAndKeys(t *testing.T) {
	for action, want := range map[string]string{"fail": "Other 0; Next 1; Big 1 (2)", "ignore": "Other 1; Next 2; Big 1",
		"redirect": "Other 0; Next 1; Big 1; Errors 2"} {
		inBothFormats(t, "Conditional Split/"+action, func(w *workbench) {
			w.table("In(Id, Qty)", "(1, 1), (2, NULL), (3, 0), (4, 100)")
			w.Source("In", "Id i4", "Qty i4").Split("C", "Big error="+action+" : 100 / Qty > 5", "Next : Id > 2")
			w.counts("C", want)
			w.rejects(fmt.Sprintf("2||%s|null_condition; 3||%[1]s|division_by_zero", action))
			if action == "redirect" {
				w.rows("C.Errors", "Id, ErrorCode, ErrorColumn", "2|-1071607764|0; 3|-1073442768|0")
			}
		})
	}
	for action, want := range map[string]string{"fail": "AB", "ignore": "AB; LO", "redirect": "AB"} {
		inBothFormats(t, "Character Map/"+action, func(w *workbench) {
			w.table("In(S)", "('ab'), ('long')")
			w.Source("In", "S wstr,9").MapCharacters("C", "U wstr,2 MapFlags=512 truncation="+action+" : S")
			w.rows("C", "U", want)
			w.rejects("2|U|" + action + "|truncation")
		})
	}
	for action, want := range map[string]string{"fail": "Output 1 (2)", "ignore": "Output 1",
		"redirect": "Output 1; Errors 2"} {
		inBothFormats(t, "Pivot/"+action, func(w *workbench) {
			w.table("In(Id, K, V)", "(1, 'a', 5), (1, 'a', 6), (1, 'z', 7)")
			w.Source("In", "Id i4", "K wstr,1", "V i4").Pivot("C", "Id", "K error="+action, "V", "a", "b")
			w.counts("C", want)
			w.rows("C", "*", "1|5|")
			w.rejects(fmt.Sprintf("2|K|%s|argument; 3|K|%[1]s|no_match", action))
		})
	}
}

func TestReportsEveryFailureOfARow(t *testing.T) {
	inBothFormats(t, "the first that is not ignored decides", func(w *workbench) {
		w.table("In(A)", "('x')")
		w.Source("In", "A wstr,9").Convert("C", "I i4 error=ignore : A", "R i4 error=redirect : A", "F i4 : A")
		w.rejects("1|I|ignore|conversion; 1|R|redirect|conversion; 1|F|redirect|conversion")
		w.counts("C", "Output 0; Errors 1")
	})
	inBothFormats(t, "an error after an ignored truncation", func(w *workbench) {
		w.table("In(A)", "('12x4'), ('1234')")
		w.Source("In", "A wstr,9").Derive("C", "N i4 truncation=ignore : (DT_I4)(DT_WSTR,3)A")
		w.rejects("1|N|ignore|truncation; 1|N|fail|conversion; 2|N|ignore|truncation")
		w.rows("C", "N", "123")
	})
	inBothFormats(t, "the message", func(w *workbench) {
		w.file("In.csv", "Qty\n4\n0\n")
		w.FileSource("In", "Qty i4").Sort("Order", "Qty").Derive("C", "Each i4 : 12 / Qty")
		w.equal(w.eachReject(showOrigin), "In|3|[{Qty 0}]")
		w.equal(w.eachReject(func(r dtsx.Reject) string { return r.Flow + "|" + r.File }), `Package\Load|In.csv`)
		w.reports("C", "C, column Each, line 3 of In: cannot divide 12 by zero, where Qty = 0. Test the divisor",
			"[DTS_E_EXPREVALDIVBYZERO 0xC004707B]")
	})
}

func TestRedirectWithoutAnErrorOutputFails(t *testing.T) {
	w := newWorkbench(t, false)
	w.table("In(A)", "('x'), ('1')")
	in := w.Source("In", "A wstr,9")
	in.Plain("DataConvert", "C", "N i4 error=redirect SourceInputColumnLineageID="+in.Lineage("A"))
	w.counts("C", "Output 1 (1)")
	w.rejects("1|N|fail|conversion")
}

func TestSecretsStayOutOfFailures(t *testing.T) {
	const parameters = `<Parameters><Parameter Name="Key"><Properties><Property Name="DataType">18</Property>` +
		`<Property Name="Sensitive">1</Property></Properties></Parameter></Parameters>`
	for _, column := range []string{"N i4 : (DT_I4)(S + @[$Project::Key])", "T wstr,3 : S + @[$Project::Key]"} {
		w := newWorkbench(t, false)
		w.file("Project.params", parameters)
		w.table("In(S)", "('a')")
		w.Source("In", "S wstr,9").Derive("C", column)
		w.settings.Variables = map[string]expr.Value{"$Project::Key": expr.Text("opensesame")}
		w.reports("C", "may depend on a sensitive parameter")
		w.lacks(w.report("C")+w.eachReject(showMessage)+w.eachReject(showOrigin)+w.read("C", "S", false, plain)[0], "sesame")
	}
}

func TestCures(t *testing.T) {
	for _, c := range []struct{ column, cell, want string }{
		{"A wstr,4000", strings.Repeat("x", 4001), "the type DT_NTEXT"},
		{"A str,50,1252", strings.Repeat("x", 8001), "the type DT_TEXT or DT_NTEXT"},
		{"A wstr,2", "long", "give the column a type that holds it"},
		{"A dbDate", "20240131", "Turn on Fast Parse"},
		{"A dbDate", "20241331", "Correct the value"},
		{"A i4", "x", "or have the component redirect such rows ["},
		{"A i4 error=redirect", "x", ". Correct the value ["},
	} {
		w := newWorkbench(t, false)
		w.file("In.csv", "A\n"+c.cell+"\n")
		w.FileSource("In", c.column)
		w.contains(w.eachReject(showMessage), c.want)

		w = newWorkbench(t, false)
		w.table("In(S)", "('"+c.cell+"')")
		w.Source("In", "S nText").Convert("C", c.column+" : S")
		w.contains(w.eachReject(showMessage), c.want)
	}
}
