package store

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dec"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/wstr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/scalar"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// identityType is that of SCOPE_IDENTITY().
func identityType() scalar.Type { return scalar.Numeric(dec.MaxDigits, 0) }

// defineFunctions adds the functions that look at the catalog or at a session.
func (d *Database) defineFunctions() {
	name, id := scalar.Of(scalar.NVarChar), scalar.Of(scalar.Int)
	d.library.Define("OBJECT_ID", scalar.Function{
		Parameters: []scalar.Type{name, name}, Optional: 1, Result: id,
		Call: func(args []scalar.Cell) (scalar.Cell, error) { return d.running.objectID(args) },
	})
	d.library.Define("DB_ID", scalar.Function{
		Parameters: []scalar.Type{name}, Optional: 1, Result: id,
		Call: func(args []scalar.Cell) (scalar.Cell, error) { return d.running.databaseID(args), nil },
	})
	d.library.Define("SCOPE_IDENTITY", scalar.Function{
		Result: identityType(),
		Call:   func([]scalar.Cell) (scalar.Cell, error) { return d.running.frame().lastIdentity, nil },
	})
	d.defineUser("CURRENT_USER", "dbo")
	d.defineUser("SYSTEM_USER", unknownLogin)
	d.defineUser("SUSER_SNAME", unknownLogin)
}

// unknownLogin stands for the name under which the package would connect.
const unknownLogin = "unknown"

// defineUser adds a function that names the user, whom a run does not know. Each use gets a warning.
func (d *Database) defineUser(function, placeholder string) {
	const sysnameLength = 128
	d.library.Define(function, scalar.Function{
		Result: scalar.String(scalar.NVarChar, sysnameLength),
		Call: func([]scalar.Cell) (scalar.Cell, error) {
			d.catalog.Warn("%s is not known outside SQL Server, so it gives '%s'", function, placeholder)
			return typebridge.TextCell(placeholder), nil
		},
	})
}

func utf8Of(c scalar.Cell) string { return string(wstr.AppendUTF8(nil, c.Data())) }

func idCell(id int64, ok bool) scalar.Cell {
	if !ok {
		return scalar.Cell{}
	}
	return typebridge.IntegerCell(id)
}

func (s *Session) objectID(args []scalar.Cell) (scalar.Cell, error) {
	var code string
	if len(args) > 1 {
		code = strings.TrimSpace(utf8Of(args[1]))
	}
	name, ok := ParseLooseName(utf8Of(args[0]))
	switch {
	case !ok || name.IsTemporary() && !syntax.SameName(name.Database, "tempdb") && !s.usesTempdb():
		return scalar.Cell{}, nil
	case isLocal(name):
		i := s.findTemporary(name.Name)
		if i < 0 {
			return scalar.Cell{}, nil
		}
		return idCell(s.temporaries[i].table.TemporaryID(), code == "" || strings.EqualFold(code, "U")), nil
	}
	id, ok, err := s.db.catalog.ObjectID(s.Scope(), name, code)
	return idCell(id, ok), err
}

func (s *Session) usesTempdb() bool { return syntax.SameName(s.Scope().Database.Name, "tempdb") }

func (s *Session) databaseID(args []scalar.Cell) scalar.Cell {
	name := s.Scope().Database.Name
	if len(args) > 0 {
		name = utf8Of(args[0])
	}
	return idCell(s.db.catalog.DatabaseID(name))
}

// ParseLooseName reads a name as OBJECT_ID and the providers do, to which its parts need no quotes.
func ParseLooseName(text string) (syntax.ObjectName, bool) {
	name, err := syntax.ParseName(text)
	if err == nil {
		name.Pos = syntax.Pos{}
		return name, true
	}
	const mostParts = 3
	parts := strings.Split(strings.TrimSpace(text), ".")
	if len(parts) > mostParts || parts[len(parts)-1] == "" {
		return syntax.ObjectName{}, false
	}
	parts = append(make([]string, mostParts-len(parts)), parts...)
	for i, part := range parts {
		parts[i] = strings.Trim(part, "[]\"`")
	}
	return syntax.ObjectName{Database: parts[0], Schema: parts[1], Name: parts[2]}, true
}
