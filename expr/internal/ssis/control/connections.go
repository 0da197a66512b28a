package control

import (
	"cmp"
	"io"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/overlay"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

// missingConnection is the error for a connection manager that neither the package nor its project has.
func missingConnection() *expr.Error {
	return external.Errorf(expr.CodeInput, "If it belongs to the project, put its .conmgr file beside the package",
		"its connection manager is missing")
}

// connectionPath returns the path of a connection to a file or a folder.
func (f *frame) connectionPath(id string) (string, error) {
	connection := f.pkg.Connection(id)
	if connection == nil {
		return "", missingConnection()
	}
	return connection.Path, orNil(connection.Err)
}

// sourcedText returns text that a task has itself, or that is in the variable or the file connection which it names.
func (r *Run) sourcedText(f *frame, kind, source string, codePage int) (string, error) {
	const largestText = 32 << 20
	switch kind {
	case "Variable":
		return r.text(f, source)
	case "FileConnection":
		file, err := r.connectionFile(f.pkg.Connection(source))
		if err != nil {
			return "", err
		}
		return readText(file, codePage, largestText)
	}
	return source, nil
}

// connectionFile returns the file of a connection: the one that the user has named for it, or else the one at its path.
func (r *Run) connectionFile(connection *model.Connection) (external.File, error) {
	if connection == nil {
		return external.File{}, missingConnection()
	}
	if file, given := r.givenFile(connection.Name); given {
		return file, nil
	}
	if connection.Err != nil {
		return external.File{}, connection.Err
	}
	open, err := r.files.Find(connection.Path)
	return external.File{Name: connection.Path, Open: open}, err
}

func readText(file external.File, codePage int, limit int64) (string, error) {
	opened, err := file.Open()
	if err != nil {
		return "", err
	}
	defer opened.Close()
	data, err := io.ReadAll(io.LimitReader(opened, limit+1))
	switch {
	case err != nil:
		return "", external.Unreadable(file.Name, err)
	case int64(len(data)) > limit:
		return "", external.Errorf(expr.CodeLimit, "Split it",
			"the file %s is over the limit of %d MiB", external.Quote(file.Name), limit>>20)
	}
	return overlay.Decode(data, codePage), nil
}

// needSQLServer refuses a connection whose SQL we do not know.
func needSQLServer(connection *model.Connection) error {
	if connection == nil || connection.Server == model.SQLServer {
		return nil
	}
	return external.Errorf(expr.CodeUnsupported, "",
		"the connection %s does not lead to SQL Server, and only its SQL is run", external.Quote(connection.Name))
}

// session returns a session for f on a connection, which is nil if the package lacks it.
// It lasts until f ends, or with RetainSameConnection until the package does.
func (r *Run) session(f *frame, connection *model.Connection) *tsql.Session {
	if connection != nil && connection.Err != nil {
		f.warn("the connection %s is used as it was saved, as %s", external.Quote(connection.Name), connection.Err.Message)
	}
	if connection == nil || !connection.KeepsSession {
		f.sessions = append(f.sessions, r.connect(connection))
		return f.sessions[len(f.sessions)-1]
	}
	root := f
	for root.Kind != model.PackageKind {
		root = root.parent
	}
	key := retainedKey{connection, connection.Database}
	if f.pkg.retained[key] == nil {
		f.pkg.retained[key] = r.connect(connection)
		root.sessions = append(root.sessions, f.pkg.retained[key])
	}
	return f.pkg.retained[key]
}

// retainedKey tells the sessions of RetainSameConnection apart. An expression may change the database between two tasks.
type retainedKey struct {
	connection *model.Connection
	database   string
}

func (r *Run) connect(connection *model.Connection) *tsql.Session {
	switch {
	case connection == nil:
		return r.database.Connect("")
	case connection.Server == model.Excel:
		return r.database.Workbook(connection.Database)
	}
	return r.database.Connect(connection.Database)
}

func closeSessions(sessions []*tsql.Session) error {
	var first error
	for _, session := range sessions {
		first = cmp.Or(first, session.Close())
	}
	return first
}

// inTransaction performs f. If f starts a transaction and fails, what it did to tables is undone.
func (r *Run) inTransaction(f *frame, perform func(*Run, *frame) error) error {
	const required = 2 // of TransactionOption
	if f.Number("TransactionOption") != required || r.hasTransaction {
		return perform(r, f)
	}
	savepoint, err := r.database.Begin()
	if err != nil {
		return err
	}
	r.hasTransaction = true
	outcome := perform(r, f)
	r.hasTransaction = false
	switch {
	case isFatal(outcome):
		return outcome
	case outcome == nil && !f.hasFailed():
		return savepoint.Keep()
	}
	f.warnOpenly("all its changes to tables are undone, as its TransactionOption is Required; " +
		"SSIS would keep those of tasks that are NotSupported")
	return cmp.Or(savepoint.Undo(), outcome)
}
