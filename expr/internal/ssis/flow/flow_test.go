package flow_test

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/flow"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/inputs"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

// sink is a world that keeps the one file which a flow writes, and whose tables take any row.
type sink struct {
	bytes.Buffer
	types []dt.Type
}

func (s *sink) Create(_ *model.Component, _ int, overwrite bool) (io.Writer, bool, error) {
	if overwrite {
		s.Reset()
	}
	return &s.Buffer, s.Len() == 0, nil
}

func (s *sink) Load(request external.Load) (external.Loader, error) {
	s.types = nil
	for _, c := range request.Columns {
		s.types = append(s.types, c.Type)
	}
	return s, nil
}

func (*sink) Prepare(*model.Component, []external.Column) (external.Command, error) {
	return nil, io.ErrUnexpectedEOF
}

func (s *sink) Types() []dt.Type                             { return s.types }
func (*sink) Insert([]dt.Value) (*external.Violation, error) { return nil, nil }
func (*sink) SpoilsBatches() bool                            { return false }
func (*sink) EndBatch(bool) error                            { return nil }

// prepare returns a flow, with options under which it reads In.csv and writes to a sink.
func prepare(t testing.TB, f *designer.Flow, content string, out *sink) (*model.Flow, flow.Options) {
	t.Helper()
	p, err := model.LoadForRun(model.Files{Package: []byte(f.String())}, time.Time{}, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	given := inputs.NewGiven(nil, nil)
	files := inputs.Files{FS: fstest.MapFS{"In.csv": {Data: []byte(content)}}, Folder: ".", Given: given}
	return p.Flows[0], flow.Options{World: external.World{Files: files, Tables: given, FileWriter: out, TableWriter: out}}
}

func run(t testing.TB, f *model.Flow, options flow.Options) *flow.Result {
	t.Helper()
	result, err := flow.Run(t.Context(), f, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// The size of a file's buffer decides where its batches end, which must not show in any result.
func TestBatchSizeChangesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	var content strings.Builder
	content.WriteString("Id,S,N\n")
	for id := range 10000 {
		text := pick("Anvil", "\"two\nlines\"", `"a ""b"", c"`, "café", "", `"a"b`, "much too long for it")
		fmt.Fprintf(&content, "%d,%s,%s\n", id, text, pick("1", "20", "", "two"))
	}
	f := designer.New(false)
	f.FileSource("In", "Id i4", "S wstr,12", "N i4").Format(`TextQualifier="`).ToFile("Out", "Id i4", "S wstr,12", "N i4")
	var first string
	for _, size := range []int{0, 64, 97, 1000, 4096} {
		var out sink
		saved, options := prepare(t, f, content.String(), &out)
		options.BufferSize = size
		result := run(t, saved, options)
		got := fmt.Sprint(out.String(), result.Dropped, result.Failure)
		first = cmp.Or(first, got)
		if got != first || result.Dropped == 0 || result.Counts[0].Rows == 0 {
			t.Errorf("a buffer of %d bytes gives other results", size)
		}
	}
}

func TestFlatFileDestinationWrites(t *testing.T) {
	for _, c := range []struct {
		name, before     string
		settings, format []string
		want             string
	}{
		{"names and rows", "old", nil, nil, "S,N\né,1\n"},
		{"a header", "", []string{"Header=Title\n"}, []string{`TextQualifier="`}, "Title\n\"S\",\"N\"\n\"é\",\"1\"\n"},
		{"appended", "old\n", []string{"Overwrite=false"}, nil, "old\né,1\n"},
		{"appended to nothing", "", []string{"Overwrite=false"}, nil, "S,N\né,1\n"},
		{"a code page", "", nil, []string{"CodePage=1252", "ColumnNamesInFirstDataRow=False"}, "\xE9,1\n"},
		{"Unicode", "", nil, []string{"Unicode=True", "ColumnNamesInFirstDataRow=False"}, "\xFF\xFE\xE9\x00,\x001\x00\n\x00"},
	} {
		f := designer.New(false)
		f.FileSource("In", "S wstr,9", "N i4").ToFile("Out", "S wstr,9", "N i4").Set(c.settings...).Format(c.format...)
		var out sink
		out.WriteString(c.before)
		saved, options := prepare(t, f, "S,N\né,1\n", &out)
		run(t, saved, options)
		if out.String() != c.want {
			t.Errorf("%s: got %q, want %q", c.name, out.String(), c.want)
		}
	}
}

func TestResult(t *testing.T) {
	f := designer.New(false)
	one, two := f.FileSource("In", "S wstr,9", "N i4").Plain("RowCount", "Count").Set("VariableName=User::N").
		Branch("Multicast", "Both")
	one.ToRecordset("Keep", "User::Rows")
	two.Plain("Unknown", "Script").To("Out", "fail", "N i4")
	saved, options := prepare(t, f, "S,N\na,1\nb,x\nc,3\n", &sink{})
	result := run(t, saved, options)
	if result.Failure == nil || result.Dropped != 1 || len(result.Skipped) != 1 || result.Skipped[0].Component.Name != "Script" {
		t.Errorf("got %+v", result)
	}
	count, rows := result.Assignments[0], result.Assignments[1]
	if got := fmt.Sprint(count.Count, rows.Recordset.Values); got != "2 [[a 1] [c 3]]" {
		t.Errorf("got %s", got)
	}
	options.KeepGoing = true
	if result := run(t, saved, options); result.Failure != nil || result.Dropped != 1 {
		t.Errorf("got %+v", result)
	}
}

func TestOtherLineEndsGiveNoRows(t *testing.T) {
	f := designer.New(false)
	f.FileSource("In", "N i4 : \r\n").To("Out", "fail", "N i4")
	saved, options := prepare(t, f, "N\n1\n2\n", &sink{})
	result := run(t, saved, options)
	if result.NoRows == nil || result.Failure != nil || result.Skipped != nil || !result.Counts[1].Ran || result.Counts[1].Rows != 0 {
		t.Errorf("got %+v", result)
	}
}

func smallFlow(t testing.TB, rows int) (*model.Flow, flow.Options) {
	f := designer.New(false)
	f.FileSource("In", "S wstr,9", "N i4").Derive("Add", `T wstr,20 : UPPER(S) + "!"`).To("Out", "fail", "T wstr,30", "N i8")
	return prepare(t, f, "S,N\n"+strings.Repeat("abc,12\n", rows), &sink{})
}

func TestLoadingAllocatesNothingPerRow(t *testing.T) {
	const rows = 200_000
	saved, options := smallFlow(t, rows)
	if got := testing.AllocsPerRun(1, func() { run(t, saved, options) }); got > rows/200 {
		t.Errorf("%d rows take %v allocations", rows, got)
	}
}

func BenchmarkSmallFlow(b *testing.B) {
	saved, options := smallFlow(b, 10)
	b.ReportAllocs()
	for b.Loop() {
		run(b, saved, options)
	}
}
