package component_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

func TestRowByRowComponents(t *testing.T) {
	inBothFormats(t, "expressions see the row as it came in", func(w *workbench) {
		w.table("In(A, B)", "(1, 2)")
		w.Source("In", "A i4", "B i4").Derive("C", "A : B", "B : A", "Sum numeric,5,1 : A * 10 + B + .29")
		w.rows("C", "*", "2|1|12.2")
	})
	inBothFormats(t, "a branch does not see another's changes", func(w *workbench) {
		w.table("In(S)", "('a')")
		one, two := w.Source("In", "S wstr,9").Branch("Multicast", "Both")
		one.Derive("Change", `S : S + "!"`).Union("All", two)
		w.rows("All", "S", "a!; a")
		w.counts("Both", "One 1; Two 1")
	})
	inBothFormats(t, "a split tries its conditions in their order", func(w *workbench) {
		w.table("In(N)", "(1), (5), (50)")
		w.Source("In", "N i4").Split("C", "Big : N > 9", "Some : N > 1")
		w.rows("C.Big", "N", "50")
		w.rows("C.Some", "N", "5")
		w.rows("C.other", "N", "1")
	})
	inBothFormats(t, "copy, count and command", func(w *workbench) {
		w.table("In(S)", "('a'), (NULL)")
		w.Source("In", "S wstr,9").Copy("Copy", "S", "T").Plain("RowCount", "Count").Set("VariableName=User::N").
			Plain("OLEDBCommand", "Update").Set("CommandTimeout=0", "SqlCommand=DELETE FROM [In]")
		w.rows("Update", "*", "a|a; |")
		w.counts("Count", "Output 2")
		w.reports("Update", "its SQL is not run, so no row fails here and no table changes")
	})
	inBothFormats(t, "columns of one name", func(w *workbench) {
		w.table("In(A)", "('1')")
		w.Source("In", "A wstr,9").Convert("C", "A i4 : A")
		w.equal(w.read("C", "In.A, C.A", false, quoted)[0], "'1'|1")
	})
	inBothFormats(t, "a year from the clock", func(w *workbench) {
		w.file("In.csv", "A,B\n21-Jun,3-Feb\n")
		w.FileSource("In", "A wstr,9", "B date").Convert("C", "D date : A")
		w.settings.Now = time.Date(2031, 1, 1, 0, 0, 0, 0, time.UTC)
		w.rows("C", "D, B", "2031-06-21 00:00:00|2031-02-03 00:00:00")
	})
	inBothFormats(t, "audit", func(w *workbench) {
		w.table("In(A)", "(1)")
		w.Source("In", "A i4").Plain("Lineage", "C", "Id guid LineageItemSelected=1", "Package wstr,64 LineageItemSelected=2",
			"Start dbTimeStamp LineageItemSelected=4", "Machine wstr,64 LineageItemSelected=5", "Task wstr,64 LineageItemSelected=7")
		w.reports("C", "@[System::MachineName] has its value only in a real run")
		w.settings.Now = time.Date(2031, 1, 2, 3, 4, 5, 0, time.UTC)
		w.settings.Variables = map[string]expr.Value{"System::MachineName": expr.Text("ETL1")}
		w.rows("C", "Id, Package, Start, Machine, Task",
			"00000000-0000-0000-0000-0000000000aa|Nightly|2031-01-02 03:04:05|ETL1|Load")
	})
	inBothFormats(t, "distributor", func(w *workbench) {
		w.numbered("In(N)", 25000, "(%d)")
		one, two := w.Source("In", "N i4").Branch("BDD", "C")
		one.Union("All", two)
		w.counts("C", "One 15000; Two 10000")
		w.counts("All", "Output 25000")
	})
}

func TestCharacterMap(t *testing.T) {
	for _, c := range []struct {
		flags      int
		text, want string
	}{
		{0x200, "straße i", "STRAßE I"}, {0x100, "ÉI", "éi"}, {0x1000200, "iı", "İI"}, {0x800, "A", "䄀"},
		{0x100000, "カナ", "かな"}, {0x200000, "かな", "カナ"}, {0x400000, "Ａガ", "Aｶﾞ"}, {0x800000, "Aｶﾞ", "Ａガ"},
		{0x2000000, "plain", "plain"},
	} {
		w := newWorkbench(t, false)
		w.Locale(1055)
		w.table("In(S)", "('"+c.text+"'), (NULL)")
		w.Source("In", "S wstr,9").MapCharacters("C", fmt.Sprint("S MapFlags=", c.flags))
		w.rows("C", "S", c.want+"; ")
	}
	w := newWorkbench(t, false)
	w.table("In(S)", "('漢')")
	w.Source("In", "S wstr,9").MapCharacters("C", fmt.Sprint("S MapFlags=", 0x2000000))
	w.reports("C", "unsupported|C: mapping between simplified and traditional Chinese")
}

func TestLookup(t *testing.T) {
	draw := func(w *workbench, on string, copies ...string) *designer.Rows {
		w.table("In(K, Old)", "('a', 'x'), ('A', 'x'), ('a ', 'x'), (NULL, 'x')")
		w.table("C(K, V, Old)", "('a', 1, 'first'), ('a', 2, 'second'), (NULL, 3, 'null')")
		return w.Source("In", "K wstr,9", "Old wstr,9").Lookup("C", on, []string{"K"}, copies...)
	}
	inBothFormats(t, "keys match exactly, NULL too, and the first duplicate wins", func(w *workbench) {
		draw(w, "unmatched", "V i4")
		w.rows("C", "K, V", "a|1; |3")
		w.rows("C.Unmatched", "K", "A; a ")
		w.rejects("")
		w.reports("C", "several rows with one key, first at row 2")
	})
	inBothFormats(t, "a match replaces a column", func(w *workbench) {
		draw(w, "ignore", "Old")
		w.rows("C", "Old", "first; x; x; null")
	})
	inBothFormats(t, "settings", func(w *workbench) {
		c := draw(w, "fail", "V i4")
		w.reports("C", `no_match|C, row 2 of In: the reference has no row for K = "A"`, "0xC020901E")
		c.Set("CacheType=1", "SqlCommandParam=select * from (select * from C) r where r.K = ?")
		w.reports("C", "the database matches its keys")
		w.rows("C", "K, V", "a|1; A|1; a |1")
		c.Set("SqlCommandParam=select * from C where ? between K and V")
		w.reports("C", "unsupported|C: its SqlCommandParam matches on more than equal keys")
		c.Set("CacheType=0", "TreatDuplicateKeysAsError=true")
		w.reports("C", "input|C: row 2 of its table repeats a key")
	})
	inBothFormats(t, "the reference has its own types", func(w *workbench) {
		w.table("In(K)", "(1), (2)")
		w.table("C(K)", "('1.00'), (2.5), (1e12)")
		w.Source("In", "K i4").Lookup("C", "unmatched", []string{"K"}).
			Set(`ReferenceMetadataXml=<referenceMetadata><referenceColumns>` +
				`<referenceColumn name="K" dataType="DT_NUMERIC" precision="20" scale="2"/></referenceColumns></referenceMetadata>`)
		w.rows("C", "K", "1")
		w.table("C(K)", "(1), (2), (3), ('many')")
		w.reports("C", `input|C: row 4 of its table, column K: cannot convert "many"`)
	})
}

func TestSortAndMerges(t *testing.T) {
	inBothFormats(t, "sort", func(w *workbench) {
		w.table("In(S, N)", "('b', 1), ('A', 2), (NULL, 3), ('a', 4), ('b', 5), ('_', NULL)")
		in := w.Source("In", "S wstr,9", "N i4").Sort("Up", "S")
		in.Sort("Down", "-S NewComparisonFlags=1", "-N").Sort("Once", "S NewComparisonFlags=1").Set("EliminateDuplicates=true")
		w.rows("Up", "*", "|3; _|; a|4; A|2; b|1; b|5")
		w.rows("Down", "N", "5; 1; 4; 2; ; 3")
		w.rows("Once", "N", "3; ; 2; 1")
	})
	inBothFormats(t, "sort in the flow's locale", func(w *workbench) {
		w.Locale(1053)
		w.table("In(S)", "('ö'), ('z'), ('o')")
		w.Source("In", "S wstr,9").Sort("C", "S")
		w.rows("C", "S", "o; z; ö")
	})
	sides := func(w *workbench) (left, right *designer.Rows) {
		w.table("L(K, A)", "(NULL, 'n'), (1, 'a'), (2, 'b'), (2, 'c')")
		w.table("R(K, B)", "(NULL, 'N'), (2, 'X'), (2, 'Y'), (3, 'Z')")
		return w.Source("L", "K i4 sorted=1", "A wstr,1"), w.Source("R", "K i8 sorted=1", "B wstr,1")
	}
	inBothFormats(t, "merge", func(w *workbench) {
		left, right := sides(w)
		left.Merge("C", right)
		w.rows("C", "A, B", "|N; n|; a|; |X; |Y; b|; c|; |Z")
	})
	const matches = "b|X; b|Y; c|X; c|Y"
	for _, c := range []struct {
		joinType    int
		nulls, want string
	}{
		{2, "true", "n|N; " + matches}, {2, "false", matches},
		{1, "true", "n|N; a|; " + matches}, {1, "false", "n|; a|; " + matches},
		{0, "true", "n|N; a|; " + matches + "; |Z"}, {0, "false", "n|; |N; a|; " + matches + "; |Z"},
	} {
		inBothFormats(t, fmt.Sprint("join ", c.joinType, c.nulls), func(w *workbench) {
			left, right := sides(w)
			left.Join("C", c.joinType, 1, right).Set("TreatNullsAsEqual=" + c.nulls)
			w.rows("C", "A, B", c.want)
		})
	}
	inBothFormats(t, "a joined row stems from the left", func(w *workbench) {
		left, right := sides(w)
		left.Join("J", 0, 1, right).Derive("C", `N i4 : B == "Y" || B == "Z" ? 1 / 0 : 1`)
		w.equal(w.eachReject(showOrigin), "L|3|[{B Y}]; L|4|[{B Y}]; R|4|[{B Z}]")
	})
	inBothFormats(t, "an input that is not sorted", func(w *workbench) {
		left, right := sides(w)
		w.table("R(K, B)", "(3, 'Z'), (2, 'X')")
		left.Join("C", 2, 1, right)
		w.counts("C", "Output 0")
		w.reports("C", `the rows from "R" are not sorted as the package says, first at K = 2`)
	})
	inBothFormats(t, "union", func(w *workbench) {
		left, right := sides(w)
		right.Union("C", left)
		w.rows("C", "B, A", "N|; X|; Y|; Z|; |n; |a; |b; |c")
	})
}

// In each flow, nearly the whole table piles up at one input of a merge.
func TestBranchesThatMeetAgain(t *testing.T) {
	const count = 3000
	pad := strings.Repeat("x", 1000)
	draw := func(w *workbench) *designer.Rows {
		w.numbered("In(K, One, Pad)", count, "(%d, 0, '"+pad+"')")
		return w.Source("In", "One i4 sorted=1", "K i4 sorted=2", "Pad wstr,1000")
	}
	t.Run("a Multicast joins its own total", func(t *testing.T) {
		w := newWorkbench(t, false)
		rows, others := draw(w).Branch("Multicast", "Both")
		rows.Join("C", 2, 1, others.Aggregate("Total", "One i4 : by One", "Sum i8 : sum K").Sort("Sorted", "One"))
		joined := w.read("C", "K, Sum, Pad", false, plain)
		for i := range count {
			w.equal(joined[i], fmt.Sprintf("%d|%d|%s", i+1, count*(count+1)/2, pad))
		}
		w.counts("C", "Output 3000")
		w.settings.Memory = 2 << 20
		w.reports("C", "limit: C: the rows that the flow holds are over the limit of 2 MB", `{"memory": 8192}`)
	})
	t.Run("a split is merged, and its source is read once", func(t *testing.T) {
		w := newWorkbench(t, false)
		rest := draw(w).Derive("Check", "N i4 : 1 / (K - 2999)").Split("Part", "Last : K > 2997")
		rest.Merge("C", rest.Output("Last"))
		opened := 0
		w.settings.Tables = map[string]func() (dtsx.Table, error){"In": func() (dtsx.Table, error) {
			opened++
			return w.findTable("In")
		}}
		merged := w.read("C", "K", true, plain)
		w.equal(fmt.Sprint(opened, len(merged), merged[0], merged[count-4:]), "1 29991[2997 2998 3000]")
		w.rejects("2999|N|fail|division_by_zero")
	})
	t.Run("rows that only flow through a merge take no memory", func(t *testing.T) {
		w := newWorkbench(t, false)
		one, two := draw(w).Branch("Multicast", "Both")
		one.Join("C", 2, 2, two)
		w.settings.Memory = 2 << 20
		w.counts("C", "Output 3000")
	})
}

func TestChainedMergeJoinsStayWithinMemory(t *testing.T) {
	w := newWorkbench(t, false)
	w.numbered("In(K)", 20000, "(%d)")
	rows := w.Source("In", "K i4 sorted=1")
	for pair := range 8 {
		one, two := rows.Branch("Multicast", fmt.Sprint("Both", pair))
		key := fmt.Sprint("Key", pair)
		sorted := two.Aggregate(fmt.Sprint("Groups", pair), key+" i4 : by K").Sort(fmt.Sprint("Sorted", pair), key)
		rows = one.Join(fmt.Sprint("Join", pair), 2, 1, sorted).Marked("K")
	}
	w.settings.Memory = 20 << 20
	w.counts("Join7", "Output 20000")
	w.counts("In", "Output 20000")
}

func TestKeys(t *testing.T) {
	t.Run("-0 is 0", func(t *testing.T) {
		w := newWorkbench(t, false)
		w.table("In(R, N)", "(0.0, 1), (0.0, 2), (0.0, 3), (-1.0, 4)")
		w.Source("In", "R r8", "N i4").Derive("Signed", "R : N == 2 ? R : R * (DT_R8)(N == 4 ? 1 : -1)").
			Sort("Sorted", "R").Aggregate("C", "R r8 : by R", "Rows ui8 : all")
		w.rows("Sorted", "N", "4; 1; 2; 3")
		w.rows("C", "Rows", "1; 3")
	})
	t.Run("zero bytes are part of a key", func(t *testing.T) {
		w := newWorkbench(t, false)
		w.table("In(A, B, N)", "('0100', '02', 1), ('01', '0002', 2), ('01000001', '00', 3), ('01', 'FF', 4), ('010000', '00', 5)")
		w.Source("In", "A wstr,9", "B wstr,9", "N i4").
			Derive("Bytes", "X bytes,4 : (DT_BYTES,4)A", "Y bytes,4 : (DT_BYTES,4)B").
			Sort("Sorted", "X", "Y").Aggregate("C", "X bytes,4 : by X", "Y bytes,4 : by Y")
		w.rows("Sorted", "N", "2; 4; 1; 5; 3")
		w.counts("C", "Output 5")
	})
}

func TestSampling(t *testing.T) {
	inBothFormats(t, "rows", func(w *workbench) {
		w.numbered("In(N)", 100, "(%d)")
		sample := w.Source("In", "N i4").SampleRows("C", 7)
		w.counts("C", "Selected 7; Unselected 93")
		w.reports("C", "SSIS picks other rows")
		picked := w.read("C", "N", false, plain)
		w.rows("C", "N", strings.Join(picked, "; "))
		all := slices.Concat(picked, w.read("C.Unselected", "N", false, plain))
		w.equal(fmt.Sprint(len(slices.Compact(slices.Sorted(slices.Values(all))))), "100")
		sample.Set("SamplingSeed=5")
		w.lacks(strings.Join(w.read("C", "N", false, plain), "; "), strings.Join(picked, "; "))
		sample.Set("SamplingValue=500")
		w.counts("C", "Selected 100; Unselected 0")
	})
	inBothFormats(t, "percentage", func(w *workbench) {
		w.numbered("In(N)", 2000, "(%d)")
		w.Source("In", "N i4").SamplePercent("C", 10)
		selected := len(w.read("C.Selected", "N", false, plain))
		others := len(w.read("C.Unselected", "N", false, plain))
		if selected < 150 || selected > 250 || selected+others != 2000 {
			w.t.Errorf("got %d and %d rows", selected, others)
		}
	})
}

func TestCache(t *testing.T) {
	inBothFormats(t, "the flow that fills it runs first", func(w *workbench) {
		w.table("In(K)", "('b'), ('z')")
		w.Source("In", "K wstr,9").Lookup("C", "ignore", []string{"K"}, "V i4").Connect("Prices", "CACHE", "")
		w.reports("C", `input|C: no Cache Transform has filled its cache "Prices"`)
		w.NextTask("Fill")
		w.table("All(K, V)", "('a', 1), ('b', 2), ('b', 3)")
		w.Source("All", "K wstr,9", "V i4").Cache("Prices")
		w.counts("Prices", "Output 3")
		w.rows("C", "*", "b|2; z|")
		w.rejects("2||ignore|no_match")
		w.table("C(K, V)", "('z', 9)")
		w.rows("C", "*", "b|; z|9")
	})
	inBothFormats(t, "a repeated key can be an error", func(w *workbench) {
		w.table("All(K, V)", "('a', 1), ('b', 1), ('B', 2)")
		w.Source("All", "K wstr,9", "V i4").Cache("Prices").Set("TreatDuplicateKeysAsError=true")
		w.counts("Prices", "Output 3")
		w.table("All(K, V)", "('a', 1), ('b', 2), ('b', 3)")
		w.rejects("3||fail|input")
		w.reports("Prices", `the row repeats a key of the cache, where K = "b"`)
	})
}

func TestStandIn(t *testing.T) {
	script := func(w *workbench) {
		w.table("In(A, S)", "(1, 'x'), (0, 'y')")
		w.Source("In", "A i4", "S wstr,9").Plain("ManagedComponentHost", "C", "B i4", "Note wstr,9").
			Set("UserComponentTypeName=Microsoft.ScriptComponentHost").To("Out", "fail", "S wstr,9", "B i4")
	}
	inBothFormats(t, "its own columns and its inputs", func(w *workbench) {
		script(w)
		w.reports("C", `{"instead": {"C": {"set": {"B": "expression", "Note": "expression"}}}}`)
		w.settings.Instead = map[string]dtsx.StandIn{"c": {Set: []dtsx.Assignment{{Name: "b", Expression: "10 / A"},
			{Name: "S", Expression: "UPPER(S)"}}}}
		w.rows("Out", "*", "X|10")
		w.rejects("2|B|fail|division_by_zero")
		w.reports("C", "a stand-in takes its place", `does not set "Note", which is NULL`)
	})
	inBothFormats(t, "an empty one passes rows on", func(w *workbench) {
		script(w)
		w.settings.Instead = map[string]dtsx.StandIn{"C": {}, "Out": {}}
		w.rows("Out", "*", "1|x||; 0|y||")
	})
	inBothFormats(t, "a column that it lacks", func(w *workbench) {
		script(w)
		w.settings.Instead = map[string]dtsx.StandIn{"C": {Set: []dtsx.Assignment{{Name: "Z", Expression: "1"}}}}
		w.reports("C", `usage: the stand-in for "C" sets the column "Z"`)
	})
	inBothFormats(t, "a source, and a component with rows of its own", func(w *workbench) {
		w.Source("In", "A i4").Sort("C", "A")
		w.settings.Instead = map[string]dtsx.StandIn{"In": {Set: []dtsx.Assignment{{Name: "A", Expression: "7"}}}, "C": {}}
		w.rows("C", "A", "7")
		w.settings.Instead["In"] = dtsx.StandIn{}
		w.counts("C", "Output 0")
	})
}

func TestAggregate(t *testing.T) {
	draw := func(w *workbench, rows string) *designer.Rows {
		w.table("In(G, N, M, D)", rows)
		return w.Source("In", "G wstr,9", "N i4", "M cy", "D dbDate")
	}
	const rows = "('b', 1, 0.0001, '2024-01-02'), (NULL, NULL, NULL, NULL), ('b', 1, 0.0002, '2023-01-02'), ('B', 5, 1, NULL), ('b', 2, NULL, NULL)"
	inBothFormats(t, "operations", func(w *workbench) {
		c := draw(w, rows).Aggregate("C", "G wstr,9 : by G", "Rows ui8 : all", "Some ui8 : count M", "Kinds ui8 : distinct N",
			"Sum i8 : sum N", "Mean cy : average M", "Least dbDate : min D", "Most i4 : max N")
		c.AlsoAggregate("Folded", "G wstr,9 AggregationComparisonFlags=1 : by G", "Mean r8 : average N")
		w.rows("C", "G, Rows, Some, Kinds, Sum, Mean, Least, Most",
			"b|3|2|2|4|0.0002|2023-01-02|2; |1|0|0||||; B|1|1|1|5|1.0000||5")
		w.rows("C.Folded", "*", "b|2.25; |")
	})
	inBothFormats(t, "no rows", func(w *workbench) {
		draw(w, "").Aggregate("C", "Rows ui8 : all", "Sum i8 : sum N").AlsoAggregate("Groups", "G wstr,9 : by G")
		w.rows("C", "*", "0|")
		w.counts("C", "Output 1; Groups 0")
	})
	inBothFormats(t, "overflow", func(w *workbench) {
		draw(w, "('a', 200, 0, NULL), ('a', 200, 0, NULL), ('b', 1, 0, NULL)").
			Aggregate("C", "G wstr,9 : by G", "Sum ui1 : sum N")
		w.rejects("0|Sum|fail|overflow")
		w.equal(w.eachReject(showOrigin), "|0|[{G a}]")
		w.rows("C", "*", "b|1")
	})
}

func TestPivotAndUnpivot(t *testing.T) {
	inBothFormats(t, "pivot", func(w *workbench) {
		w.table("In(Who, K, V)", "('x', 'b', 'one'), ('x', 'a', 'two'), ('y', 'z', 'three'), ('x', 'a', 'four')")
		w.Source("In", "Who wstr,9", "K wstr,1", "V wstr,9").Pivot("C", "Who", "K", "V", "a", "b").
			Set("PassThroughUnmatchedPivotKeys=true")
		w.rows("C", "*", "x|two|one; y||; x|four|")
		w.reports("C", `the first with K = "z"`)
	})
	inBothFormats(t, "unpivot", func(w *workbench) {
		w.table("In(Id, Mar, Apr)", "(1, 3, 4), (2, NULL, 5), (3, NULL, NULL)")
		w.Source("In", "Id i4", "Mar i4", "Apr i4").Unpivot("C", "Id", "Mar", "Apr")
		w.rows("C", "*", "1|Apr|4; 1|Mar|3; 2|Apr|5; 3||")
	})
}

func TestDimension(t *testing.T) {
	draw := func(w *workbench) *designer.Rows {
		w.table("C(Id, Phone, City, Born, Until, Guessed, Status)", `(1, 'p', 'old', 'b', '2020-01-01', 0, 'Expired'), (1, 'p', 'c', 'b', NULL, 0, 'Current'),
			(2, 'p', 'c', 'b', NULL, 1, 'Current'), (3, 'p', 'c', 'b', '2020-01-01', 0, 'Expired'), (NULL, 'p', 'c', 'b', NULL, 0, 'Current')`)
		w.table("In(Note, Id, Phone, City, Born)", `('same', 1, 'p', 'c', 'b'), ('phone', 1, NULL, 'c', 'b'), ('city', 1, 'p', 'C', 'b'),
			('both', 1, 'q', 'd', 'b'), ('born', 1, 'q', 'c', 'z'), ('guess', 2, 'q', 'd', 'z'), ('ended', 3, 'p', 'c', 'b'), ('null', NULL, 'p', 'c', 'b')`)
		return w.Source("In", "Note wstr,9", "Id i4", "Phone wstr,9", "City wstr,9", "Born wstr,9").
			Dimension("C", "Id : key", "Phone : changing", "City : historical", "Born : fixed").
			Set("CurrentRowWhere=[Id] IS NOT NULL AND [Until] IS NULL", "EnableInferredMember=true",
				"InferredMemberIndicator=Guessed")
	}
	inBothFormats(t, "each kind of change", func(w *workbench) {
		c := draw(w)
		for _, where := range []string{"[Id] IS NOT NULL AND [Until] IS NULL", "[Status] = 'current'"} {
			c.Set("CurrentRowWhere=" + where)
			for output, want := range map[string]string{
				"Unchanged": "same", "Changing": "phone", "Historical": "city; both", "Fixed": "born",
				"Inferred": "guess", "New": "ended; null",
			} {
				w.rows("C."+output, "Note", want)
			}
		}
		c.Set("UpdateChangingAttributeHistory=true")
		w.rows("C.Changing", "Note", "phone; both")
		c.Set("IncomingRowChangeType=0")
		w.equal(fmt.Sprint(len(w.read("C.New", "Note", false, plain))), "8")
	})
	inBothFormats(t, "failures", func(w *workbench) {
		draw(w).Set("FailOnFixedAttributeChange=true", "FailOnLookupFailure=true")
		w.rejects("5||fail|argument; 7||fail|no_match; 8||fail|no_match")
	})
	inBothFormats(t, "SQL that is not the wizard's", func(w *workbench) {
		draw(w).Set("CurrentRowWhere=Until > getdate() OR Until IS NULL")
		w.reports("C", "unsupported|C: its CurrentRowWhere")
		w.table("Current(Id, Phone, City, Born, Guessed)", "(1, 'p', 'c', 'b', 0), (2, 'p', 'c', 'b', 1)")
		w.give("C", "Current")
		w.rows("C.New", "Note", "ended; null")
	})
}
