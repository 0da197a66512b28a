package batch

import (
	"errors"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

// callText runs the text of an EXEC. One that is computed is parsed whole when it is reached.
// If it is then unsupported, so is the script, whose caller undoes all that came before.
func (x *execution) callText(f *frame, stmt *syntax.ExecText) error {
	batch := stmt.Batch
	if batch == nil {
		text, err := x.computeText(f, stmt)
		if err != nil {
			return x.raiseAs(f, syntax.At(stmt.Pos, err), endsStatement)
		}
		batch, err = parseText(text)
		if e, ok := errors.AsType[*syntax.Error](err); ok {
			return x.raiseAs(&frame{}, syntax.InExec(stmt.Pos, e), endsStatement)
		}
	}
	scope, err := x.batchScope(batch, nil)
	if err != nil {
		return x.raiseAs(&frame{}, err, endsStatement)
	}
	_, err = x.nested(scope.newFrame(x), nil)
	return err
}

func parseText(text string) (*syntax.Batch, error) {
	batch, err := syntax.ParseBatch(text)
	if err != nil {
		return nil, err
	}
	return batch, checkAll(batch.Stmts)
}

// computeText joins the parts of an EXEC, which unlike + cuts nothing at 8,000 bytes. A NULL alone is no text.
func (x *execution) computeText(f *frame, stmt *syntax.ExecText) (string, error) {
	var text strings.Builder
	for _, part := range stmt.Parts {
		v, err := x.evaluate(f, part)
		switch {
		case err != nil:
			return "", err
		case !v.typ.Kind.IsText():
			return "", syntax.Unsupported(part.Position(), "a value of the type %s in the text of an EXEC", v.typ)
		case isNull(v.cell) && len(stmt.Parts) > 1:
			return "", syntax.Unsupported(part.Position(), "a NULL among the parts of the text of an EXEC")
		case stmt.Unicode && !v.typ.Kind.IsUnicode():
			return "", syntax.Refused(part.Position(), 214, "sp_executesql needs a text of the type nvarchar")
		case text.Len()+len(v.cell.Data()) > syntax.MaxStatementSize:
			return "", syntax.Limit(stmt.Pos, "the text of an EXEC is longer than %d MiB", syntax.MaxStatementSize>>20)
		}
		text.WriteString(textOf(v.cell))
	}
	x.spend(int64(text.Len() / bytesPerStep))
	return text.String(), nil
}
