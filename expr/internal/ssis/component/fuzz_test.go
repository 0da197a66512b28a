package component_test

import (
	"encoding/binary"
	"errors"
	"io"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

// everyComponent returns small packages that together have every component, each over the file In.csv.
func everyComponent(old bool) []string {
	var packages []string
	for _, draw := range []func(in *designer.Rows){
		func(in *designer.Rows) {
			derived := in.Derive("A", "R numeric,9,2 error=redirect : M / K", "S truncation=ignore : S + S")
			derived.Convert("B", "T str,3,1252 error=ignore : D", "F i2 FastParse=true : S").
				Union("U", derived.Output("Errors")).
				ToFile("Out", "K i4 : #3", "S wstr,4", "D dbDate")
		},
		func(in *designer.Rows) {
			in.Copy("A", "S", "T").MapCharacters("B", "S MapFlags=512").
				Plain("Lineage", "C", "Who wstr,64 LineageItemSelected=2").
				Plain("RowCount", "D").Plain("OLEDBCommand", "E").To("Out", "redirect", "K ui1", "T wstr,2", "M cy")
		},
		func(in *designer.Rows) {
			one, two := in.Sort("A", "K", "-S ComparisonFlags=1").Branch("Multicast", "B")
			one.Join("C", 0, 1, two.Split("D", "Big error=ignore : K > 1"))
		},
		func(in *designer.Rows) {
			one, two := in.Sort("A", "M").Branch("BDD", "B")
			one.Merge("C", two).Aggregate("D", "S wstr,4 : by S", "N ui8 : distinct D", "T numeric,9,2 : sum M",
				"V r8 : average K", "X dbDate : max D")
		},
		func(in *designer.Rows) {
			in.SampleRows("A", 2).SamplePercent("B", 50).Cache("C").ToRecordset("D", "User::Rows")
		},
		func(in *designer.Rows) {
			in.Pivot("A", "K", "S error=redirect", "M", "a", "b").Unpivot("B", "K", "a", "b")
		},
		func(in *designer.Rows) {
			in.Lookup("A", "unmatched", []string{"K"}, "S", "N i4 error=ignore").
				Dimension("B", "K : key", "S : changing", "M : historical", "D : fixed")
		},
	} {
		flow := designer.New(old)
		draw(flow.FileSource("In", "K i4 error=redirect", "S wstr,4 truncation=ignore", "M numeric,9,2",
			"D dbDate").Set("RetainNulls=true").Format(`TextQualifier="`))
		packages = append(packages, flow.String())
	}
	return packages
}

var (
	valueOrElement = regexp.MustCompile(`="([^"]*)"|>([^<\n]+)<|(<\w+ [^<]*</\w+>)`)
	awkwardValues  = strings.Split("|0|1|2|3|-1|38|255|4000|2147483647|true|false|1200|932|1031|i1|ui8|r4|cy|bool|guid|bytes|text|nText|image|date|decimal|"+
		"dbTime2|dbTimeStampOffset|fileTime|IgnoreFailure|RedirectRow|NotUsed|FixedWidth|RaggedRight|NULL(DT_I4)", "|")
)

// mutate changes a package so that it stays XML: each four bytes replace the value at one of the spans with another,
// or remove an element.
func mutate(text string, spans [][]int, edits []byte) string {
	span := func(choice []byte) (start, end int) {
		groups := slices.DeleteFunc(slices.Clone(spans[int(binary.LittleEndian.Uint16(choice))%len(spans)][2:]), func(i int) bool {
			return i < 0
		})
		return groups[0], groups[1]
	}
	type change struct {
		end  int
		with string
	}
	changes := map[int]change{}
	for ; len(edits) >= 4; edits = edits[4:] {
		start, end := span(edits)
		from, to := span(edits[2:])
		with := text[from:to]
		if edits[3]%2 == 0 {
			with = awkwardValues[int(edits[2])%len(awkwardValues)]
		}
		if (text[start] == '<') != strings.HasPrefix(with, "<") {
			with = ""
		}
		changes[start] = change{end, with}
	}
	for _, start := range slices.Backward(slices.Sorted(maps.Keys(changes))) {
		text = text[:start] + changes[start].with + text[changes[start].end:]
	}
	return text
}

// cellTable is a dtsx.Table of the lines of a file, for every component that asks for one.
type cellTable struct {
	lines []string
	row   int64
}

func (*cellTable) Columns() []string { return []string{"K", "S", "M", "D", "N"} }

func (*cellTable) Close() {}

func (c *cellTable) Next(columns []int, cells []expr.Value) (int64, error) {
	c.row++
	if c.row >= int64(len(c.lines)) {
		return 0, io.EOF
	}
	texts := strings.Split(c.lines[c.row], ",")
	for i, column := range columns {
		cells[i] = expr.Value{}
		if column < len(texts) && texts[column] != "" {
			cells[i] = expr.Text(texts[column])
		}
	}
	return c.row, nil
}

// FuzzFlow runs changed packages on any data. Each must end in results or in an error of ours, and its counts must
// agree with its rejects.
func FuzzFlow(f *testing.F) {
	packages := append(everyComponent(false), everyComponent(true)...)
	var spans [][][]int
	for _, text := range packages {
		spans = append(spans, valueOrElement.FindAllStringSubmatchIndex(text, -1))
	}
	random := rand.NewChaCha8([32]byte{})
	for i := range 40 * len(packages) {
		edits := make([]byte, i/len(packages)%8*4)
		_, _ = random.Read(edits)
		f.Add(uint8(i%len(packages)), edits,
			"K,S,M,D\n1,a,2.5,2024-02-29\n1,b,,\n0,\"é\"\"\",7,2023-01-01\n,a,1,2024-01-01\n2,toolong,-1,2024-01-02\n")
	}
	f.Fuzz(func(t *testing.T, which uint8, edits []byte, data string) {
		text := mutate(packages[int(which)%len(packages)], spans[int(which)%len(packages)], edits)
		check := func(err error) {
			if e, ours := errors.AsType[*expr.Error](err); err != nil && (!ours || e.Code == expr.CodeInternal) {
				t.Fatalf("%v\n%s", err, text)
			}
		}
		files := fstest.MapFS{"p.dtsx": {Data: []byte(text)}, "In.csv": {Data: []byte(data)}}
		p, err := dtsx.Open(files, "p.dtsx", dtsx.Settings{
			Memory: 64 << 20,
			FindTable: func(string) (dtsx.Table, error) {
				return &cellTable{lines: strings.Split(strings.TrimSpace(data), "\n")}, nil
			},
		})
		check(err)
		if err != nil {
			return
		}
		counts, err := p.Run(t.Context())
		check(err)
		failed := false
		ran := err == nil
		for _, count := range counts {
			failed = failed || count.Failed > 0
			ran = ran && count.Ran
			if output, err := p.Output(count.Component, count.Output); err == nil {
				err = drain(t.Context(), output.Rows(true), func([]expr.Value) {})
				check(err)
			}
		}
		hasFailingReject := false
		err = drain(t.Context(), p.Rejects(), func(r dtsx.Reject) { hasFailingReject = hasFailingReject || r.Action == "fail" })
		check(err)
		if ran && err == nil && failed != hasFailingReject {
			t.Errorf("the counts %v do not agree with the rejects\n%s", counts, text)
		}
	})
}

// Unless the fuzzer starts from packages that run, it tries nothing but the checks before a run.
func TestFuzzedFlowsStartOutWhole(t *testing.T) {
	for _, text := range append(everyComponent(false), everyComponent(true)...) {
		const data = "K,S,M,D\n1,a,2.5,2024-02-29\n"
		p, err := dtsx.Open(fstest.MapFS{"p.dtsx": {Data: []byte(text)}, "In.csv": {Data: []byte(data)}}, "p.dtsx",
			dtsx.Settings{FindTable: func(string) (dtsx.Table, error) { return &cellTable{}, nil }})
		if err == nil {
			err = drain(t.Context(), p.Rejects(), func(dtsx.Reject) {})
		}
		if err != nil {
			t.Error(err)
		}
	}
}
