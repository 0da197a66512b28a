package catalog

import (
	"fmt"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
)

const (
	objectColumns = "name #object_id #schema_id #parent_object_id =type type_desc ?is_ms_shipped"
	tableColumns  = "TABLE_CATALOG TABLE_SCHEMA TABLE_NAME"
	keyColumns    = "CONSTRAINT_CATALOG CONSTRAINT_SCHEMA CONSTRAINT_NAME " + tableColumns
)

// defineSystemView returns the view with a name in lower case, or the zero systemView.
func defineSystemView(name string) systemView {
	switch name {
	case "sys.objects":
		return systemView{columns: objectColumns, rows: objectsOfType("")}
	case "sys.tables":
		return systemView{columns: objectColumns, rows: objectsOfType(tableCode)}
	case "sys.views":
		return systemView{columns: objectColumns, rows: objectsOfType("V")}
	case "sys.procedures":
		return systemView{columns: objectColumns, rows: objectsOfType("P")}
	case "sys.foreign_keys":
		return systemView{columns: objectColumns + " #referenced_object_id ?is_disabled", rows: listForeignKeys}
	case "sys.sysobjects":
		return systemView{columns: "name #id =xtype =type #uid #parent_obj", rows: listOldObjects}
	case "sys.columns":
		return systemView{
			columns: "#object_id name #column_id ?is_nullable ?is_identity ?is_computed",
			rows:    listColumns,
		}
	case "sys.schemas":
		return systemView{columns: "name #schema_id", rows: listSchemas}
	case "sys.databases":
		return systemView{columns: "name #database_id", rows: listDatabases}
	case "sys.sysdatabases":
		return systemView{columns: "name #dbid", rows: listDatabases}
	case "information_schema.tables":
		return systemView{columns: tableColumns + " TABLE_TYPE", rows: listStandardTables}
	case "information_schema.columns":
		return systemView{
			columns: tableColumns + " COLUMN_NAME #ORDINAL_POSITION IS_NULLABLE DATA_TYPE" +
				" #CHARACTER_MAXIMUM_LENGTH #NUMERIC_PRECISION #NUMERIC_SCALE",
			rows: listStandardColumns,
		}
	case "information_schema.table_constraints":
		return systemView{columns: keyColumns + " CONSTRAINT_TYPE", rows: listStandardConstraints}
	case "information_schema.key_column_usage":
		return systemView{columns: keyColumns + " COLUMN_NAME #ORDINAL_POSITION", rows: listStandardKeyColumns}
	}
	return systemView{}
}

func typeCell(code string) scalar.Cell { return text(fmt.Sprintf("%-2s", code)) }

func (l *listing) objectCells(o listed) []scalar.Cell {
	description := map[string]string{
		tableCode: "USER_TABLE", "V": "VIEW", "P": "SQL_STORED_PROCEDURE", "FN": "SQL_SCALAR_FUNCTION",
		"TR": "SQL_TRIGGER", "SN": "SYNONYM", "SO": "SEQUENCE_OBJECT",
		"PK": "PRIMARY_KEY_CONSTRAINT", "UQ": "UNIQUE_CONSTRAINT", "F": "FOREIGN_KEY_CONSTRAINT",
		"C": "CHECK_CONSTRAINT", "D": "DEFAULT_CONSTRAINT",
	}[o.code]
	return []scalar.Cell{
		text(o.name), number(o.id), l.schemaID(o.schema), number(o.parentID), typeCell(o.code), text(description), bit(false),
	}
}

func objectsOfType(code string) func(*listing) error {
	return func(l *listing) error {
		for _, o := range l.objects {
			if code == "" || o.code == code {
				l.add(l.objectCells(o)...)
			}
		}
		return nil
	}
}

func listForeignKeys(l *listing) error {
	for _, o := range l.objects {
		if k := o.constraint; k != nil && k.Kind == ForeignKey {
			var parent scalar.Cell
			if k.Parent.entry != nil {
				parent = number(k.Parent.entry.id)
			}
			l.add(append(l.objectCells(o), parent, bit(k.Disabled))...)
		}
	}
	return nil
}

func listOldObjects(l *listing) error {
	for _, o := range l.objects {
		code := o.code
		if o.constraint != nil && o.constraint.Kind.IsKey() {
			code = "K"
		}
		l.add(text(o.name), number(o.id), typeCell(o.code), typeCell(code), l.schemaID(o.schema), number(o.parentID))
	}
	return nil
}

func listSchemas(l *listing) error {
	for _, schema := range l.schemas {
		l.add(text(schema), l.schemaID(schema))
	}
	return nil
}

func listDatabases(l *listing) error {
	for _, d := range l.databases[1:] {
		if !d.isWorkbook && !d.dropped {
			l.add(text(d.Name), number(d.id))
		}
	}
	return nil
}

// eachColumn visits the columns of every table and view.
func (l *listing) eachColumn(visit func(o listed, position int, column Column)) error {
	for _, o := range l.objects {
		var columns []Column
		switch {
		case o.view != nil:
			columns = l.ViewColumns(o.view.found())
		case o.code == tableCode:
			t, err := l.definitionOf(o)
			if err != nil {
				return err
			}
			if t != nil {
				columns = t.Columns
			}
		}
		for i, column := range columns {
			visit(o, i+1, column)
		}
	}
	return nil
}

func listColumns(l *listing) error {
	return l.eachColumn(func(o listed, position int, c Column) {
		l.add(number(o.id), text(c.Name), number(position), bit(c.Nullable), bit(c.Identity != nil), bit(c.Computed != nil))
	})
}

// addStandard adds a row of INFORMATION_SCHEMA, which starts with the full name of o.
func (l *listing) addStandard(o listed, rest ...scalar.Cell) {
	l.add(append([]scalar.Cell{text(l.database.Name), text(o.schema), text(o.name)}, rest...)...)
}

func listStandardTables(l *listing) error {
	for _, o := range l.objects {
		switch o.code {
		case tableCode:
			l.addStandard(o, text("BASE TABLE"))
		case "V":
			l.addStandard(o, text("VIEW"))
		}
	}
	return nil
}

func listStandardColumns(l *listing) error {
	return l.eachColumn(func(o listed, position int, c Column) {
		nullable := "NO"
		if c.Nullable {
			nullable = "YES"
		}
		precision, scale := numericSize(c.Type)
		l.addStandard(o, text(c.Name), number(position), text(nullable), text(c.Type.Kind.String()),
			characterLength(c.Type), precision, scale)
	})
}

func characterLength(t scalar.Type) scalar.Cell {
	switch {
	case t.Kind == scalar.Text || t.Kind == scalar.Image:
		return number(1<<31 - 1)
	case t.Kind == scalar.NText:
		return number(1<<30 - 1)
	case t.Kind.IsText() || t.Kind.IsBinary():
		return number(t.Length)
	}
	return scalar.Cell{}
}

func numericSize(t scalar.Type) (precision, scale scalar.Cell) {
	switch t.Kind {
	case scalar.TinyInt:
		return number(3), number(0)
	case scalar.SmallInt:
		return number(5), number(0)
	case scalar.Int:
		return number(10), number(0)
	case scalar.BigInt:
		return number(19), number(0)
	case scalar.SmallMoney:
		return number(10), number(4)
	case scalar.Money:
		return number(19), number(4)
	case scalar.Decimal:
		return number(t.Precision), number(t.Scale)
	case scalar.Real:
		return number(24), scalar.Cell{}
	case scalar.Float:
		return number(53), scalar.Cell{}
	default:
		return scalar.Cell{}, scalar.Cell{}
	}
}

func (l *listing) addStandardKey(o listed, rest ...scalar.Cell) {
	l.addStandard(o, append([]scalar.Cell{text(l.database.Name), text(o.schema), text(o.table.Name().Name)}, rest...)...)
}

func listStandardConstraints(l *listing) error {
	for _, o := range l.objects {
		if k := o.constraint; k != nil && k.Kind != Default {
			l.addStandardKey(o, text(strings.Replace(k.Kind.String(), "UNIQUE KEY", "UNIQUE", 1)))
		}
	}
	return nil
}

func listStandardKeyColumns(l *listing) error {
	for _, o := range l.objects {
		if k := o.constraint; k != nil && (k.Kind.IsKey() || k.Kind == ForeignKey) {
			for i, column := range k.Columns {
				l.addStandardKey(o, text(column), number(i+1))
			}
		}
	}
	return nil
}
