package dtsx_test

import (
	"fmt"
	"strings"
	"testing"
)

// TestWidthGoesByValues derives from #1, a DT_WSTR,6, #2, a DT_NUMERIC,9,2, #3, a DT_I2, and #4, a DT_DBDATE.
func TestWidthGoesByValues(t *testing.T) {
	var cases []testCase
	for _, c := range []struct {
		source      string
		fits, wider string // a column that is just wide enough, and one that is not
	}{
		{`REPLACENULL(#1,"none")`, "wstr 6", "wstr 5"},
		{`REPLACENULL(#1,"not known")`, "wstr 9", "wstr 6"},
		{`#3 > 0 ? NULL(DT_WSTR,400) : #1`, "wstr 6", "wstr 5"},
		{`SUBSTRING(#1,3,200) + "-"`, "wstr 5", "wstr 4"},
		{`RIGHT(#1,40)`, "wstr 6", "wstr 5"},
		{`LEN(#1) > 4 ? LEFT(#1,4) : #1`, "wstr 4", "wstr 3"},
		{`LEN(#1) < 3 ? "0" + #1 : "max"`, "wstr 3", "wstr 2"},
		{`REPLACE(#1,"a","bb") + (DT_WSTR,50)"c"`, "wstr 13", "wstr 12"},
		{`(DT_WSTR,30)YEAR(#4) + (DT_WSTR,30)MONTH(#4)`, "wstr 6", "wstr 5"},
		{`(DT_WSTR,30)#4`, "wstr 10", "wstr 9"},
		{`(DT_WSTR,30)#3`, "wstr 6", "wstr 5"},
		{`@[System::PackageID]`, "wstr 38", "wstr 37"},
		{`@[System::ExecutionInstanceGUID]`, "wstr 38", "wstr 37"},
		{`@[System::PackageName] + @[System::TaskName]`, "wstr 11", "wstr 10"},
		{`ISNULL(#2) ? 0 : #2`, "numeric 9 2", "numeric 8 2"},
		{`#2 * 10`, "numeric 9 1", "numeric 8 1"},
		{`#2 / 100`, "numeric 7 2", "numeric 6 2"},
		{`ISNULL(#3) ? -1 : #3`, "i2", "i1"},
		{`#3 < 0 ? 0 : #3`, "ui2", "ui1"},
		{`#3 > 0 ? 1 : 200`, "ui1", "i1"},
		{`#3 % 100`, "i1", "ui1"},
		{`YEAR(#4)`, "i2", "ui1"},
		{`LEN(#1) * 40`, "ui1", "i1"},
	} {
		for column, want := range map[string]fields{c.fits: {}, c.wider: {"warning": "the result (…"}} {
			words := append(strings.Fields(column), "", "")
			cases = append(cases, testCase{fmt.Sprint(c.source, " into ", column), pkg(flow(
				source("A", "1", "S", "dataType", "wstr", "length", "6"), source("B", "2", "N", "dataType", "numeric", "precision", "9", "scale", "2"),
				source("C", "3", "I", "dataType", "i2"), source("D", "4", "D", "dataType", "dbDate"),
				derive(reads("1", "2", "3", "4"), c.source, "", "dataType", words[0], "length", words[1], "precision", words[1], "scale", words[2]),
			)), "", []fields{want}})
		}
	}
	run(t, cases)
}

func TestFindingsThatNeedTheirCircumstances(t *testing.T) {
	const custom = 8192
	unknownLocale := []fields{{"warning": "the locale 8192 is not supported…"}}
	off := func(parts ...string) string {
		return pkg(tag("DTS:Executable", strings.Join(parts, ""), "DTS:ObjectName", "Old", "DTS:Disabled", "True"))
	}
	mail := tag("DTS:ObjectData", tag("SendMailTaskData", "", "To", "a@example.com", "From", "b@example.com", "CC", "c@example.com"))
	run(t, []testCase{
		{"no use of the locale", pkgIn(custom, probe(`UPPER("a") + (DT_WSTR,9)12 == "b" ? 1.5 : 2`)), "", []fields{{"value": "2.0"}}},
		{"a decimal as text", pkgIn(custom, probe(`(DT_WSTR,9)1.5`)), "", unknownLocale},
		{"text as a date", pkgIn(custom, probe(`YEAR("1/2/2020")`)), "", unknownLocale},
		{"string order", pkgIn(custom, probe(`"a" < "b"`)), "", unknownLocale},
		{"into a string variable", pkgIn(custom, computed("v", stringCode, "1.5")), "", unknownLocale},

		{"disabled", off(flow(derive("", `1 / 0`, ""))), "", []fields{{"warning": "its task is disabled, and would otherwise fail (division_by_zero…"}}},
		{"disabled until an expression says", off(property("Disable", "FALSE"), flow(derive("", `1 / 0`, ""))), "",
			[]fields{{"stored value": "True"}, {"error": "division_by_zero…"}}},
		{"saved under other names", pkg(container("Mail", property("ToLine", `""`), property("FromLine", `""`), property("CCLine", `""`), mail)), "",
			[]fields{{"stored value": "a@example.com"}, {"stored value": "b@example.com"}, {"stored value": "c@example.com"}}},

		{"assigns to itself", pkg(computed("v", int32Code, "@[User::v] = 3 + 4"), probe("@v")), "", []fields{{"value": "7", "inputs": "[]"}, {"value": "7"}}},
		{"assigns to another", pkg(variableWith("w", int32Code, "1"), computed("v", int32Code, "@w = 3")), "", []fields{{"error": "syntax…"}}},
	})
}
