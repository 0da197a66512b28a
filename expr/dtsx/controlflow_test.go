package dtsx_test

import "testing"

func TestSample(t *testing.T) {
	const path = `D:\Data\orders-2024-03-01.csv`
	run(t, []testCase{{"load-orders", sample(t, "load-orders.dtsx"), sample(t, "Project.params"), []fields{
		{"path": "Package.ConnectionManagers[Orders file]", "kind": "property", "name": "ConnectionString", "value": path, "stored value": path},
		{"path": "Package", "kind": "variable", "name": "User::Day", "value": "2024-03-01", "type": "DT_WSTR,10", "stored type": "DT_WSTR"},
		{"name": "User::DeleteSql", "value": "DELETE FROM Orders WHERE Ordered = '2024-03-01'"},
		{"name": "User::FilePath", "value": path, "inputs": "[(DT_WSTR) @[$Project::DataFolder] (DT_WSTR) @[User::Day]]"},
		{"path": `Package\Load\Derive`, "kind": "derived", "name": "Customer", "source": "UPPER(TRIM(Customer))", "stored type": "DT_WSTR,40"},
		{"name": "Total", "type": "DT_NUMERIC,30,4", "stored type": "DT_NUMERIC,30,4", "value": "NULL"},
		{"name": "DaysToShip", "inputs": "[(DT_DBDATE) Ordered (DT_DBDATE) Shipped]"},
		{"name": "Code", "type": "DT_WSTR,7"},
		{"path": `Package\Load\Route`, "kind": "split", "name": "Open"},
		{"name": "Bulk", "call": `ssis_eval('Qty >= @[$Package::BulkQty]', '(DT_I4) Qty', ` + "`Qty`" + `, '(DT_I4) @[$Package::BulkQty]', 10)`},
	}}})
}

func TestPlaces(t *testing.T) {
	n := variableWith("n", int32Code, "4")
	loopRows := []fields{
		{"path": `Package\Repeat`, "kind": "loop", "name": "InitExpression", "value": "1", "stored type": "DT_I4"},
		{"name": "EvalExpression", "value": "True"},
		{"name": "AssignExpression", "source": "@n = @n + 1", "value": "5", "call": "ssis_eval('@n + 1', '(DT_I4) @[User::n]', 4)"},
	}
	fileEnumerator := tag("DTS:ObjectData", tag("ForEachFileEnumeratorProperties", tag("FEFEProperty", "", "Folder", `C:\In`)))
	lookup := tag("component", tag("properties", tag("property", "SELECT 1", "name", "SqlCommand")), "name", "Find")
	run(t, []testCase{
		{"none", pkg(n), "", nil},
		{"loop", pkg(n, tag("DTS:Executable", "", "DTS:ObjectName", "Repeat",
			"DTS:AssignExpression", "@n = @n + 1", "DTS:EvalExpression", "@n <= 9", "DTS:InitExpression", "@n = 1")), "", loopRows},
		{"loop of 2008", pkg(n, tag("DTS:Executable", oldSetting("InitExpression", "@n = 1")+oldSetting("EvalExpression", "@n <= 9")+
			oldSetting("AssignExpression", "@n = @n + 1")+oldSetting("ObjectName", "Repeat"))), "", loopRows},
		{"loop that tests a number", pkg(n, container("Repeat", oldSetting("EvalExpression", "@n"))), "",
			[]fields{{"error": "type: the condition of a loop must be Boolean, not DT_I4…"}}},
		{"constraint", pkg(n, constraint("@n > 3", "DTS:EvalOp", "3")), "",
			[]fields{{"path": "Package", "kind": "constraint", "name": "Then", "value": "True"}}},
		{"constraint of 2008", pkg(n, tag("DTS:PrecedenceConstraint", oldSetting("EvalOp", "1")+oldSetting("Expression", "@n + 1")+
			tag("DTS:Executable", "", "IDREF", "{1}", "DTS:IsFrom", "-1"))), "",
			[]fields{{"error": "type: the condition of a constraint must be Boolean…", "value": "NULL"}}},
		{"unused constraints", pkg(n, constraint("@n > 3"), constraint("1 +", "DTS:EvalOp", "2")), "", []fields{
			{"warning": "SSIS does not use this expression, as the constraint tests only the outcome of its task"},
			{"warning": "SSIS does not use this expression, as the constraint tests only the outcome of its task; it would fail (syntax: …"},
		}},
		{"event handler", pkg(container("Copy", tag("DTS:EventHandler", task(`@[System::ErrorCode] + 1`), "DTS:EventName", "OnError"))), "",
			[]fields{{"path": `Package\Copy.EventHandlers[OnError]\Set`, "type": "DT_I4", "value": "NULL"}}},
		{"log provider", pkg(tag("DTS:LogProvider", property("ConfigString", `"b"`), "DTS:ObjectName", "Log", "DTS:ConfigString", "a")), "",
			[]fields{{"path": "Package.LogProviders[Log]", "value": "b", "stored value": "a"}}},
		{"enumerator", pkg(container("Each", tag("DTS:ForEachEnumerator", property("Directory", `"D:"`)+fileEnumerator))), "",
			[]fields{{"path": `Package\Each.ForEachEnumerator`, "stored value": `C:\In`}}},
		{"component", pkg(container("Flow", property("[Find].[SqlCommand]", `"SELECT 2"`), tag("DTS:ObjectData", tag("pipeline", lookup)))), "",
			[]fields{{"path": `Package\Flow`, "value": "SELECT 2", "stored value": "SELECT 1"}}},
		{"escapes", pkg(connection(property("RowDelimiter", `"_x000A_"`), "DTS:RowDelimiter", "_x000D__x000A__x")), "",
			[]fields{{"value": "_x000A_", "stored value": "\r\n_x"}}},
		{"settings of other objects", tag("DTS:Executable", tag("DTS:Configuration", oldSetting("ObjectName", "Config"))+
			oldSetting("ObjectName", "Own")+probe("@[System::PackageName]")), "", []fields{{"value": "Own"}}},
	})
}

func TestAssignments(t *testing.T) {
	in := func(source string) string {
		return pkg(variableWith("n", int32Code, "4"), variableWith("a=b", stringCode, ""), task(source))
	}
	run(t, []testCase{
		{"equals", in("@n=2L"), "", []fields{{"kind": "task", "name": "User::n", "type": "DT_I8", "stored type": "DT_I4", "inputs": "[]"}}},
		{"colon", in(`@[User::a=b] := "="`), "", []fields{{"name": "User::a=b", "call": `ssis_eval('"="')`}}},
		{"comparison", in("@n == 4"), "", []fields{{"name": "Expression", "value": "True"}}},
		{"order", in("@n <= 3"), "", []fields{{"value": "False"}}},
		{"unknown target", in("@m = 1"), "", []fields{{"value": "1", "warning": "the assigned variable @m is not defined…"}}},
		{"nothing assigned", in("@n ="), "", []fields{{"error": "syntax: the expression is empty…", "call": ""}}},
	})
	if err := read(t, in("@n\n = 1 / 0"), "")[0].Err; err == nil || err.Line != 2 || err.Column < 4 {
		t.Errorf("the error is not placed in the whole source: %v", err)
	}
}

func TestScopes(t *testing.T) {
	x := func(value string) string { return variableWith("x", stringCode, value) }
	run(t, []testCase{
		{"shadowing", pkg(x("outer"), container("A", probe("@x"), x("inner"), container("B", probe("@[User::x]"))), container("C", probe("@x"))), "",
			[]fields{{"value": "inner"}, {"value": "inner", "path": `Package\A\B`}, {"value": "outer"}}},
		{"a variable reads its own scope", pkg(x("outer"), computed("y", stringCode, "@x"), container("A", x("inner"), probe("@y"))), "",
			[]fields{{"value": "outer"}, {"value": "outer"}}},
		{"a sibling's variable", pkg(container("A", x("a")), container("B", probe("@x + 1"), probe("(DT_I2)@x"))), "", []fields{
			{"inputs": "[@x]", "type": "DT_NULL", "warning": "@x is not defined…", "call": "ssis_eval('@x + 1', '@x', NULL)"},
			{"type": "DT_I2", "warning": "@x is not defined…"},
		}},
		{"event handler", pkg(x("outer"), tag("DTS:EventHandler", x("handler")+task("@x")), probe("@x")), "",
			[]fields{{"value": "handler"}, {"value": "outer"}}},
		{"two spellings", pkg(x("a"), probe("@x + @[User::x]")), "", []fields{{"inputs": "[(DT_WSTR) @[User::x]]", "value": "aa"}}},
		{"two namespaces", pkg(parameter("x", stringCode, "p"), x("v"), probe("@x"), probe("@[$Package::x] + @[User::x]")), "",
			[]fields{{"error": "name: @x could be…"}, {"value": "pv"}}},
		{"case", pkg(x("a"), probe("@X")), "", []fields{{"warning": "@X is not defined…"}}},
		{"a column", pkg(probe("x")), "", []fields{{"error": "name: there is no input x…"}}},
		{"no project", pkg(probe("@[$Project::p]")), "", []fields{{"warning": "@[$Project::p] is a project parameter…"}}},
		{"another project", pkg(probe("@[$Project::p]")), projectWith("q", 18, "", "0"),
			[]fields{{"warning": "@[$Project::p] is not defined in Project.params…"}}},
		{"system", pkg(task(`@PackageName + "/" + @[System::TaskName]`), probe("@[System::StartTime]")), "",
			[]fields{{"value": "Nightly/Set"}, {"type": "DT_DATE", "value": "NULL"}}},
	})
}
