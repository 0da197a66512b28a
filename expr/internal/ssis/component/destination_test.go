package component_test

import (
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
)

func TestFastLoadCutsStrings(t *testing.T) {
	inBothFormats(t, "whatever the disposition", func(w *workbench) {
		w.table("In(S, N)", "('long', 1), ('ab', 300)")
		out := w.Source("In", "S wstr,9", "N i4").To("Out", "redirect", "S wstr,2", "N ui1").Set("AccessMode=3")
		w.rows("Out", "*", "lo|1")
		w.rejects("1|S|ignore|truncation; 2|N|redirect|overflow")
		w.contains(w.eachReject(showMessage), "SSIS loses the data without a word")
		w.reports("Out", `fast load cuts the strings that are too long for "S"`)
		out.Set("AccessMode=0")
		w.rejects("1|S|redirect|truncation; 2|N|redirect|overflow")
	})
}

func TestMappingsThatSSISRefuses(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"wstr,9", "str,9,1252", "between Unicode and non-Unicode"},
		{"str,9,1252", "wstr,9", "between Unicode and non-Unicode"},
		{"nText", "str,9,1252", "between Unicode and non-Unicode"},
		{"text", "nText", "between Unicode and non-Unicode"},
		{"str,9,65001", "str,9,1252", "two code pages"},
		{"text", "str,9,1252", "cannot bind a DT_TEXT"},
		{"str,9,1252", "text", ""},
		{"wstr,9", "nText", ""},
		{"i4", "str,9,1252", ""},
	} {
		inBothFormats(t, c.from+" to "+c.to, func(w *workbench) {
			w.Source("In", "S "+c.from).To("Out", "redirect", "S "+c.to) // there is no table for the source
			if c.want != "" {
				w.reports("Out", "type|Out: SSIS would load no row", c.want)
				return
			}
			w.table("In(S)", "(1)")
			w.counts("Out", "arrived 1")
		})
	}
}

func TestADestinationReadsTextWithoutTheLocale(t *testing.T) {
	w := newWorkbench(t, false)
	w.Locale(1045)
	w.table("In(S)", "('7.5')")
	w.Source("In", "S wstr,9").To("Out", "fail", "S cy")
	w.rows("Out", "S", "7.5000")
}

func TestKindIsNeverAVendor(t *testing.T) {
	for class, want := range map[string]string{
		"Acme.Tools.MaskColumns, Acme.Tools, Version=1.0": "MaskColumns",
		"Microsoft.ScriptComponentHost":                   "Script Component",
		"":                                                "Transformation",
	} {
		w := newWorkbench(t, false)
		w.Source("In", "A i4").Plain("ManagedComponentHost", "C").
			Set("UserComponentTypeName="+class, "contactInfo=Acme Inc.; support desk")
		w.equal(w.eachCount("C", func(c dtsx.Count) string { return c.Kind }), want)
	}
}
