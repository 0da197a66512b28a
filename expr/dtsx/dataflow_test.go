package dtsx_test

import "testing"

func TestColumns(t *testing.T) {
	const stale = "this is the Expression that SSIS runs, and its FriendlyExpression differs: …"
	over := func(lineage, friendly string) string {
		return pkg(flow(source("A", "1", "Id"), source("B", "2", "Id", "dataType", "i8"), source("C", "3", "Unit Qty"), source("D", "4", "true"),
			derive(reads("1", "2", "3", "4"), lineage, friendly)))
	}
	const path = `Package\Flow\{A}.Outputs[Rows].Columns["a}b"]`
	named := func(name string) string { return tag("input", tag("inputColumn", "", "lineageId", "1", "name", name)) }
	remembered := tag("input", tag("inputColumn", "", "lineageId", "1", "cachedName", "Old", "cachedDataType", "str", "cachedLength", "3", "cachedCodepage", "1250"))
	run(t, []testCase{
		{"friendly", over("([ABS](#3)+1)+2", "abs([unit qty]) + 1 + 2"), "", []fields{{"source": "abs([unit qty]) + 1 + 2", "inputs": "[(DT_I4) unit qty]"}}},
		{"no friendly", over(`[LEN]("#3 \" [x](") + #3 + #4`, ""), "", []fields{{"source": `LEN("#3 \" [x](") + [Unit Qty] + [true]`, "type": "DT_I4"}}},
		{"only friendly", over("", "[Unit Qty] + B.Id"), "", []fields{{"inputs": "[(DT_I4) Unit Qty (DT_I8) B.Id]"}}},
		{"only friendly, and ambiguous", over("", "Id"), "", []fields{{"error": "name: more than one column is named Id…"}}},
		{"sources", over("#1 + #2", "A.Id + [B.Rows].Id"), "", []fields{{
			"source": "A.Id + [B.Rows].Id", "call": "ssis_eval('A.Id + [B.Rows].Id', '(DT_I4) A.Id', `A.Id`, '(DT_I8) B.Rows.Id', `B.Rows.Id`)",
		}}},
		{"ambiguous", over("#1 + #2", "Id + Id"), "", []fields{{"source": "[A].Id + [B].Id", "inputs": "[(DT_I4) A.Id (DT_I8) B.Id]", "warning": stale}}},
		{"stale source", over("#2", "A.Id"), "", []fields{{"source": "[B].Id", "warning": stale}}},
		{"renamed source", over("#3", "[Old.Unit Qty]"), "", []fields{{"source": "[Old.Unit Qty]"}}},
		{"stale name", over("#3", "Amount"), "", []fields{{"source": "[Unit Qty]", "warning": stale}}},
		{"stale grouping", over("(#3 + 1) * 2", "[Unit Qty] + 1 * 2"), "", []fields{{"source": "([Unit Qty] + 1) * 2", "warning": stale}}},
		{"stale literal", over(`"a"`, `"A"`), "", []fields{{"value": "a", "warning": stale}}},
		{"stale variable", over("@PackageName", "@TaskName"), "", []fields{{"value": "Nightly", "warning": stale}}},
		{"renamed by an input", pkg(flow(source("A", "1", "Id"), derive(named("Key"), "#1 + 1", "Key + 1"))), "", []fields{{"source": "Key + 1", "inputs": "[(DT_I4) Key]"}}},
		{"renamed by another component", pkg(flow(source("A", "1", "Id"), tag("component", named("Key")), derive(reads("1"), "#1 + 1", "Key + 1"))), "",
			[]fields{{"source": "Key + 1"}}},
		{"lost column", over("#9 > 0", "Gone > 0"), "", []fields{{"source": "Gone > 0", "inputs": "[Gone]", "warning": "Gone has no usable type…"}}},
		{"lost column without a name", over("#9", ""), "", []fields{{"source": "[#9]", "warning": "[#9] has no usable type…"}}},
		{"one source, one name", pkg(flow(source("A", "1", "Id"), source("A", "2", "ID"), derive(reads("1", "2"), "#1 - #2", ""))), "",
			[]fields{{"source": "Id_3 - ID_4"}}},
		{"path", pkg(flow(source("{A}", path, `"a}b"`), derive(reads(path), "#{"+path+"} + 1", `["a}b"] + 1`))), "",
			[]fields{{"call": `ssis_eval('["a}b"] + 1', '(DT_I4) "a}b"', ` + "`\"a}b\"`)"}}},
		{"remembered", pkg(flow(derive(remembered, "#1", "Old"))), "", []fields{{"inputs": "[(DT_STR,3,1250) Old]"}}},
		{"upstream beats remembered", pkg(flow(derive(remembered, "#1", ""), source("A", "1", "Id"))), "", []fields{{"inputs": "[(DT_I4) Id]"}}},
	})
}

func TestComponents(t *testing.T) {
	of := func(class, content string) string {
		return pkg(flow(source("A", "1", "Id"), tag("component", content, "componentClassID", class)))
	}
	split := func(lineage string) string {
		return reads("1") + tag("output", formulas(lineage, ""), "name", "Big") + tag("output", "", "name", "Default")
	}
	big := []fields{{"kind": "split", "name": "Big", "source": "Id > 9"}}
	run(t, []testCase{
		{"2014", of("Microsoft.ConditionalSplit", split("#1 > 9")), "", big},
		{"2012", of("DTSTransform.ConditionalSplit.3", split("#1 > 9")), "", big},
		{"GUID", of("{00000000-0000-0000-0000-000000000001}", split("#1 > 9")), "", big},
		{"another language", of("Microsoft.ManagedComponentHost", split(`^\d+$`)), "", nil},
		{"not Boolean", of("Microsoft.ConditionalSplit", split("#1")), "", []fields{{"error": "type: the condition of a split must be Boolean…"}}},
		{"replacing", of("Microsoft.DerivedColumn", tag("input", tag("inputColumn", formulas("-#1", "-Id"), "lineageId", "1", "name", ""))), "",
			[]fields{{"kind": "derived", "name": "Id", "stored type": "DT_I4"}}},
	})
}

func TestWidth(t *testing.T) {
	into := func(lineage string, attributes ...string) string {
		return pkg(variableWith("s", stringCode, "a"), flow(source("A", "1", "Id"), derive(reads("1"), lineage, "", attributes...)))
	}
	fits := []fields{{}}
	wider := []fields{{"warning": "the result (…"}}
	run(t, []testCase{
		{"string that fits", into(`"abc"`, "dataType", "str", "length", "3"), "", fits},
		{"string", into(`"abcd"`, "dataType", "str", "length", "3"), "", wider},
		{"variable that fits", into("@s", "dataType", "wstr", "length", "3"), "", fits},
		{"variable that does not", into(`@s + "bcd"`, "dataType", "wstr", "length", "3"), "", wider},
		{"long text", into("@s", "dataType", "nText"), "", fits},
		{"integer", into("#1", "dataType", "i2"), "", wider},
		{"sign", into("#1", "dataType", "ui4"), "", wider},
		{"float", into("#1 * 1E12", "dataType", "i8"), "", wider},
		{"float that fits", into("(DT_R8)#1", "dataType", "i8"), "", fits},
		{"number as text", into("#1", "dataType", "wstr", "length", "10"), "", wider},
		{"number that fits as text", into("#1", "dataType", "wstr", "length", "11"), "", fits},
		{"literal as text", into("7", "dataType", "wstr", "length", "1"), "", fits},
		{"assignment", pkg(variableWith("n", int32Code, "4"), task(`@n = "abc"`)), "", []fields{{"warning": "the value, a DT_WSTR,3, does not fit…"}}},
		{"small literal", into("7", "dataType", "i2"), "", fits},
		{"large literal", into("70000", "dataType", "i2"), "", wider},
		{"decimal that fits", into("#1", "dataType", "numeric", "precision", "12", "scale", "2"), "", fits},
		{"decimal", into("#1", "dataType", "numeric", "precision", "11", "scale", "2"), "", wider},
	})
}
