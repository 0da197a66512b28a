package control

import (
	"cmp"
	"path"
	"strconv"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/overlay"
)

// fileOperation is what a File System Task is to do.
type fileOperation struct {
	name     string
	from, to string
}

func (op fileOperation) removesSource() bool {
	return strings.HasPrefix(op.name, "Move") || strings.HasPrefix(op.name, "Delete") || op.name == "RenameFile"
}

func (r *Run) fileOperation(f *frame) (fileOperation, error) {
	op := fileOperation{name: cmp.Or(f.Get("TaskOperationType"), "CopyFile")}
	if number, err := strconv.Atoi(op.name); err == nil { // as a property expression gives it
		names := [...]string{
			"CopyFile", "MoveFile", "DeleteFile", "RenameFile", "SetAttributes",
			"CreateDirectory", "CopyDirectory", "MoveDirectory", "DeleteDirectory", "DeleteDirectoryContent",
		}
		if 0 <= number && number < len(names) {
			op.name = names[number]
		}
	}
	var err error
	op.from, err = r.taskPath(f, "source", f.Get("TaskSourcePath"), f.Flag("TaskIsSourceVariable"))
	hasTarget := strings.HasPrefix(op.name, "Copy") || strings.HasPrefix(op.name, "Move") || op.name == "RenameFile"
	if err != nil || !hasTarget {
		return op, err
	}
	op.to, err = r.taskPath(f, "destination", f.Get("TaskDestinationPath"), f.Flag("TaskIsDestinationVariable"))
	if op.name == "CopyFile" || op.name == "MoveFile" {
		op.to = targetOf(op, f.pkg.Connection(f.Get("TaskDestinationPath")))
	}
	return op, err
}

// targetOf returns the file that a copy or a move makes. Its destination is a folder, unless it ends in the file's name.
// A copy may also have a connection that says it is a file.
func targetOf(op fileOperation, connection *model.Connection) string {
	const createFile = 1 // the last FileUsageType that is no folder
	name := model.LastSegment(op.from)
	namesFile := op.name == "CopyFile" && connection != nil && connection.Settings().Number("FileUsageType") <= createFile &&
		path.Ext(connection.FileName) != ""
	if namesFile || strings.EqualFold(model.LastSegment(op.to), name) {
		return op.to
	}
	return overlay.Join(op.to, name)
}

// taskPath returns the path in a variable or a connection.
func (r *Run) taskPath(f *frame, what, name string, isVariable bool) (path string, err error) {
	if isVariable {
		path, err = r.text(f, name)
	} else {
		path, err = f.connectionPath(name)
	}
	if err == nil && strings.TrimSpace(path) == "" {
		err = external.Errorf(expr.CodeInput, "Give it one with the setting variables", "its %s has no path", what)
	}
	return path, err
}

func (r *Run) describeFileTask(f *frame) error {
	op, err := r.fileOperation(f)
	f.detail = op.name + " " + op.from
	if op.to != "" {
		f.detail += " to " + op.to
	}
	return err
}

func (r *Run) performFileTask(f *frame) error {
	op, err := r.fileOperation(f)
	if err != nil {
		return err
	}
	overwrite := f.Flag("TaskOverwriteDestFile")
	switch op.name {
	case "CopyFile":
		return r.files.Copy(op.from, op.to, overlay.Copied, overwrite)
	case "MoveFile", "RenameFile":
		return r.files.Copy(op.from, op.to, overlay.Moved, overwrite)
	case "DeleteFile":
		return r.files.Delete(op.from)
	case "CopyDirectory":
		return r.files.CopyFolder(op.from, op.to, overlay.Copied, overwrite)
	case "MoveDirectory":
		return r.files.CopyFolder(op.from, op.to, overlay.Moved, overwrite)
	case "DeleteDirectory", "DeleteDirectoryContent":
		return r.files.EmptyFolder(op.from)
	case "CreateDirectory", "SetAttributes": // every folder exists, and a file has no attributes
		return nil
	}
	return external.Errorf(expr.CodeUnsupported, "", "the operation %s is not supported", external.Quote(op.name))
}
