package flowtable

import (
	"io/fs"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// AuditColumns are the columns of ssis_audit.
var AuditColumns = []string{"package", "path", "topic", "severity", "code", "object", "name", "message"}

// audit gives the findings of one package at a time.
type audit struct {
	db       host.Database
	files    fs.FS
	packages []string // that are still to come
}

// OpenAudit starts ssis_audit.
func OpenAudit(db host.Database, args []typebridge.Cell, _ uint32) (host.Cursor, error) {
	if args[0].Class() != typebridge.Text {
		return nil, host.Usage("Pass the path of a .dtsx file, an .ispac file or a folder", "the argument is not a path")
	}
	files, err := db.Files()
	if err != nil {
		return nil, err
	}
	packages, err := dtsx.FindPackages(files, strings.Clone(args[0].Data()))
	if err != nil {
		return nil, err
	}
	return &audit{db, files, packages}, nil
}

func (a *audit) Next(cells []typebridge.Cell) ([]typebridge.Cell, error) {
	if err := a.db.Interrupted(); err != nil || len(a.packages) == 0 {
		return nil, err
	}
	for _, f := range dtsx.Audit(a.files, a.packages[0]) {
		code, message := codeAndMessage(f.Err)
		cells = append(cells, host.Texts(f.Package, f.Path, f.Topic, f.Severity, code, f.Object, f.Name, message)...)
	}
	a.packages = a.packages[1:]
	return cells, nil
}

func (*audit) Close() {}
