package flowtable

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// DiagramColumns are the columns of ssis_diagram.
var DiagramColumns = []string{"form", "path", "parent", "leads_to", "name", "kind", "text", "inputs", "x", "y", "width", "height"}

// OpenDiagram starts ssis_diagram.
func OpenDiagram(db host.Database, args []typebridge.Cell, _ uint32) (host.Cursor, error) {
	if args[0].Class() != typebridge.Text {
		return nil, host.Usage("Pass the path of the .dtsx file", "the package is not a path")
	}
	files, err := db.Files()
	if err != nil {
		return nil, err
	}
	shapes, err := dtsx.Diagram(files, strings.Clone(args[0].Data()))
	return host.List(shapes, shapeRow), err
}

func shapeRow(s dtsx.Shape) []typebridge.Cell {
	var inputs string
	if s.Form == "expression" {
		inputs = jsonObject(s.Inputs)
	}
	row := host.Texts(s.Form, s.Path, s.Parent, s.LeadsTo, s.Name, s.Kind, s.Text, inputs)
	for _, pixels := range [...]float64{s.X, s.Y, s.Width, s.Height} {
		var cell typebridge.Cell
		if s.Width > 0 {
			cell = typebridge.RealCell(pixels)
		}
		row = append(row, cell)
	}
	return row
}
