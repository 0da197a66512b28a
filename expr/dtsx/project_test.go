package dtsx_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

func outlined(outline string) *fstest.MapFile {
	return &fstest.MapFile{Data: []byte(designer.Outline(outline, false))}
}

func TestFindPackages(t *testing.T) {
	files := fstest.MapFS{
		"p/a.dtsx": {}, "p/sub/B.DTSX": {}, "p/obj/Development/a.dtsx": {}, "p/Bin/a.dtsx": {}, "p/.git/a.dtsx": {}, "empty/a.txt": {},
	}
	for name, want := range map[string]string{
		"p":        "[p/a.dtsx p/sub/B.DTSX] <nil>",
		"p/a.dtsx": "[p/a.dtsx] <nil>",
		"empty":    `[] input: there is no package in "empty"`,
		"missing":  `[] input: the file "missing" cannot be read`,
	} {
		if got := fmt.Sprintln(dtsx.FindPackages(files, name)); !strings.HasPrefix(got, want) {
			t.Errorf("%s gives %s, want %s", name, got, want)
		}
	}
}

func TestAudit(t *testing.T) {
	files := fstest.MapFS{"broken.dtsx": {Data: []byte("<Executable>")}, "p.dtsx": outlined(`
sql Prepare | WITH c AS (SELECT * FROM dbo.A) INSERT INTO stg.B SELECT * FROM c; SELECT * INTO #t FROM stg.B; EXEC dbo.Absent
script Off | Disabled=True
flow Load
  file Read | C:\In\a.csv | Name wstr,40 | Code str,5,1252
  custom Script | Extra i4
  derive Add | Sum i4 : Name + 1
  to Cuts | [dbo].[C] | Name wstr,10 | AccessMode=3
flow Other
  table Ask | SELECT Code FROM dbo.D | Code str,5,1252
  to Refuses | E | Code wstr,5
sql Empty`)}
	for name, want := range map[string][]string{
		"broken.dtsx": {"package error usage"},
		"p.dtsx": {
			"package",
			`Package\Load\Add expression error type Sum`,
			`Package\Prepare reads table dbo.A`,
			`Package\Prepare reads table stg.B`,
			`Package\Prepare writes table stg.B`,
			`Package\Prepare unsupported warning input procedure dbo.Absent`,
			`Package\Load\Read reads file C:\In\a.csv`,
			`Package\Load\Script unsupported warning unsupported`,
			`Package\Load\Cuts writes table dbo.C`,
			`Package\Load\Cuts mapping warning truncation Name`,
			`Package\Other\Ask reads table dbo.D`,
			`Package\Other\Refuses writes table E`,
			`Package\Other\Refuses mapping error type Code`,
			`Package\Empty broken error syntax`,
		},
	} {
		var got []string
		for _, f := range dtsx.Audit(files, name) {
			var code string
			if f.Err != nil {
				code = string(f.Err.Code)
			}
			got = append(got, strings.Join(strings.Fields(fmt.Sprintln(f.Path, f.Topic, f.Severity, code, f.Object, f.Name)), " "))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s gives\n%s", name, strings.Join(got, "\n"))
		}
	}
}

func TestDiagram(t *testing.T) {
	const layout = `<DTS:DesignTimeProperties><![CDATA[<?xml version="1.0"?><Objects>
		<NodeLayout Size="150,42" Id="Package\A" TopLeft="5.5,-7"/><NodeLayout Size="x" Id="Package\B" TopLeft="1,1"/>
		</Objects>]]></DTS:DesignTimeProperties></DTS:Executable>`
	content := designer.Outline(`
variable N int | 3
mail A
flow B
  table Read | T | Id i4
  tofile Lost<Read.Errors | C:\a.csv | Id i4
link A -> B | on=failure | join=or | op=and | @N > 1`, false)
	content = strings.TrimSuffix(strings.TrimSpace(content), "</DTS:Executable>") + layout
	shapes, err := dtsx.Diagram(fstest.MapFS{"p.dtsx": {Data: []byte(content)}}, "p.dtsx")
	if err != nil {
		t.Fatal(err)
	}
	want := []dtsx.Shape{
		{Form: "box", Path: "Package", Name: "Nightly", Kind: "Package"},
		{Form: "arrow", Path: `Package\A`, LeadsTo: `Package\B`, Kind: "Failure or", Text: "@N > 1"},
		{Form: "box", Path: `Package\A`, Parent: "Package", Name: "A", Kind: "Send Mail Task", X: 5.5, Y: -7, Width: 150, Height: 42},
		{Form: "box", Path: `Package\B`, Parent: "Package", Name: "B", Kind: "Data Flow Task"},
		{Form: "box", Path: `Package\B\Read`, Parent: `Package\B`, Name: "Read", Kind: "OLE DB Source"},
		{Form: "box", Path: `Package\B\Lost`, Parent: `Package\B`, Name: "Lost", Kind: "Flat File Destination"},
		{Form: "arrow", Path: `Package\B\Read`, LeadsTo: `Package\B\Lost`, Name: "Errors", Kind: "Error path"},
		{
			Form: "expression", Path: "Package", Name: "A to B", Kind: "constraint", Text: "@N > 1",
			Inputs: []dtsx.Cell{{Name: "(DT_I4) @[User::N]", Value: expr.Int(3)}},
		},
	}
	if fmt.Sprint(shapes) != fmt.Sprint(want) {
		t.Errorf("got\n%v\nwant\n%v", shapes, want)
	}
}
