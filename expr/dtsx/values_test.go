package dtsx_test

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestSavedValues(t *testing.T) {
	var cases []testCase
	for _, c := range []struct {
		variant, dotNet     int
		saved, typ, literal string
	}{
		{int32Code, 9, "-7", "DT_I4", "-7"},
		{uint64Code, 12, "18446744073709551615", "DT_UI8", "'18446744073709551615'"},
		{doubleCode, 14, "0.1", "DT_R8", "0.1"},
		{decimalCode, 15, "1.250", "DT_DECIMAL,3", "1.250"},
		{decimalCode, 15, "1234567890.0123456789", "DT_DECIMAL,10", "'1234567890,0123456789'"},
		{boolCode, 3, "-1", "DT_BOOL", "1"},
		{boolCode, 3, "false", "DT_BOOL", "0"},
		{stringCode, 18, " it's ", "DT_WSTR", "' it''s '"},
		{stringCode, 18, "", "DT_WSTR", "''"},
		{dateCode, 16, "3/4/2019 5:06:07 PM", "DT_DATE", "'2019-03-04 17:06:07'"},
		{dateCode, 16, "2019-03-04T05:06:07", "DT_DATE", "'2019-03-04 05:06:07'"},
		{dateCode, 16, "12:00:00 AM", "DT_DATE", "'1899-12-30 00:00:00'"},
		{dateCode, 16, "24.12.2019", "DT_DATE", "'2019-12-24 00:00:00'"},
	} {
		var want []fields
		for _, namespace := range []string{"User", "$Package", "$Project"} {
			want = append(want, fields{"call": fmt.Sprintf("ssis_eval('@[%s::v]', '(%s) @[%[1]s::v]', %[3]s, '@[System::LocaleID]', 1031)", namespace, c.typ, c.literal)})
		}
		content := pkgIn(1031, variableWith("v", c.variant, c.saved), parameter("v", c.variant, c.saved),
			probe("@[User::v]"), probe("@[$Package::v]"), probe("@[$Project::v]"))
		cases = append(cases, testCase{c.saved, content, projectWith("v", c.dotNet, c.saved, "0"), want})
	}
	run(t, append(cases,
		testCase{"unreadable", pkg(variableWith("v", int32Code, "many"), probe("@v")), "",
			[]fields{{"type": "DT_I4", "value": "NULL", "warning": `@[User::v] has the saved value "many", which is not a DT_I4`}}},
		testCase{"object", pkg(variableWith("v", objectCode, ""), probe("@v")), "",
			[]fields{{"warning": "@[User::v] has a type that expressions cannot use…"}}},
	))
}

func TestEvaluation(t *testing.T) {
	const (
		cycle = "name: @[User::…"
		fails = "@[User::a] has no value, as its own expression fails"
	)
	empty := variableWith("s", stringCode, "")
	run(t, []testCase{
		{"order", pkg(computed("a", stringCode, `@b + "a"`), computed("b", stringCode, `@c + "b"`), computed("c", stringCode, `"c"`)), "",
			[]fields{{"value": "cba", "stored value": "saved"}, {"value": "cb"}, {"value": "c"}}},
		{"the variable's type", pkg(computed("a", int32Code, "2.6"), computed("b", stringCode, "@a * 2"), computed("c", decimalCode, "1.25"), probe(`@b + (DT_WSTR,9)@c`)), "",
			[]fields{{"value": "2.6"}, {"value": "6"}, {"value": "1.25"}, {"value": "61.25"}}},
		{"the wrong type", pkg(computed("a", int32Code, `"x"`)), "", []fields{{"value": "x", "error": "conversion: the result, a DT_WSTR,1, does not fit…"}}},
		{"NULL", pkg(computed("a", int32Code, "NULL(DT_I4)"), probe("ISNULL(@a)")), "", []fields{{}, {"value": "True"}}},
		{"known only in a run", pkg(computed("a", stringCode, "@[System::UserName]"), probe("ISNULL(@a)")), "", []fields{{"value": "NULL"}, {"value": "NULL"}}},
		{"switched off", pkg(variableWith("a", int32Code, "1", "DTS:Expression", "2"), probe("@a")), "",
			[]fields{{"value": "2", "warning": "SSIS does not use this expression…"}, {"value": "1"}}},
		{"a failure", pkg(computed("a", int32Code, "1 / 0"), probe("@a"), probe("2")), "",
			[]fields{{"error": "division_by_zero: …"}, {"value": "NULL", "warning": fails}, {"value": "2"}}},
		{"saved inputs", pkg(empty, probe("(DT_I4)@s"), task("(DT_I4)@s")), "",
			[]fields{{"error": "conversion: …"}, {"warning": "it fails with the values saved in the package (conversion: …"}}},
		{"itself", pkg(computed("a", stringCode, `@a + "!"`)), "", []fields{{"value": "saved!", "warning": "it names its own variable…"}}},
		{"cycles", pkg(computed("after", int32Code, "@a"), computed("a", int32Code, "@before + @b + @c"), computed("b", int32Code, "@a"),
			computed("c", int32Code, "@b"), computed("before", int32Code, "1")), "",
			[]fields{{"warning": fails}, {"error": cycle}, {"error": cycle}, {"error": cycle}, {"value": "1"}}},
		{"values outlive later ones", pkg(probe(`(DT_BYTES,1)"AB"`), probe(`UPPER("x") + "y"`), probe(`(DT_BYTES,2)"CDEF"`)), "",
			[]fields{{"value": "AB"}, {"value": "Xy"}, {"value": "CDEF"}}},
	})
}

func TestLocales(t *testing.T) {
	half := probe("(DT_WSTR,9)1.5")
	run(t, []testCase{
		{"inherited", pkgIn(1031, container("A", half)), "", []fields{{"value": "1,5", "call": "ssis_eval('(DT_WSTR,9)1.5', '@[System::LocaleID]', 1031)"}}},
		{"a container's", pkgIn(1031, tag("DTS:Executable", half, "DTS:LocaleID", "1033"), half), "",
			[]fields{{"value": "1.5", "call": "ssis_eval('(DT_WSTR,9)1.5')"}, {"value": "1,5"}}},
		{"a component's", pkg(flow(tag("component", tag("output", formulas("", `(DT_WSTR,9)1.5 == "1,5"`)), "localeId", "1036"))), "",
			[]fields{{"value": "True"}}},
		{"read", pkgIn(1031, probe("@[System::LocaleID]")), "",
			[]fields{{"value": "1031", "call": "ssis_eval('@[System::LocaleID]', '@[System::LocaleID]', 1031)"}}},
		{"unsupported", pkgIn(9999, half, probe("@LocaleID")), "", []fields{
			{"value": "1.5", "call": "ssis_eval('(DT_WSTR,9)1.5')", "warning": "the locale 9999 is not supported, so 1033 (en-US) is used in its place"},
			{"value": "NULL", "warning": "the locale 9999…"},
		}},
	})
}

func TestOneReadingOfTheClock(t *testing.T) {
	before := time.Now().Truncate(time.Millisecond)
	expressions := read(t, pkg(strings.Repeat(probe("GETUTCDATE()"), 2000)), "")
	first := expressions[0].Value.Time()
	last := expressions[len(expressions)-1].Value.Time()
	if !first.Equal(last) || first.Before(before) {
		t.Errorf("started at %v, and read %v and %v", before, first, last)
	}
}

func TestCalls(t *testing.T) {
	sum := func(localeID, n int) string {
		variables, terms := "", "0"
		for i := range n {
			variables += variableWith(fmt.Sprint("v", i), int32Code, "1")
			terms = fmt.Sprint(terms, "+@v", i)
		}
		return pkgIn(localeID, variables, probe(terms))
	}
	const tooMany = "there is no call, as it would have 64 inputs…"
	run(t, []testCase{
		{"63 inputs", sum(1033, 63), "", []fields{{"call": "ssis_eval(…"}}},
		{"64 inputs", sum(1033, 64), "", []fields{{"call": "", "value": "64", "warning": tooMany}}},
		{"63 and a locale", sum(1031, 63), "", []fields{{"call": "", "warning": tooMany}}},
		{"quotes", pkg(variableWith("a'b", stringCode, "'); --"), probe(`@[a'b] + "'"`)), "",
			[]fields{{"call": `ssis_eval('@[a''b] + "''"', '(DT_WSTR) @[User::a''b]', '''); --')`}}},
		{"NUL", pkg(computed("a", stringCode, `"a" + (DT_WSTR,1)(DT_NTEXT)(DT_BYTES,2)"0000" + "b"`), probe("@a")), "",
			[]fields{{}, {"call": "ssis_eval('@a', '(DT_WSTR) @[User::a]', 'a'||char(0)||'b')"}}},
	})
}
