package model

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

// assignment returns the formula of a task or a loop, which may set a variable. It is nil if there is no expression.
func (l *loader) assignment(at *Place, role Role, name, text string) *Formula {
	f := l.add(at, role, name, text)
	if f == nil {
		return nil
	}
	if target, end, ok := splitAssignment(f.Source); ok {
		f.Assigns = l.resolve(target, f.Place).variable
		f.StoredType = f.Assigns.Type
		f.dropLeftSide(end)
		l.budget.spend(len(Qualified(f.Assigns.Name)))
	}
	l.bind(f, nil)
	return f
}

// dropLeftSide puts blanks in its place, so that an error's line and column are those of Source.
func (f *Formula) dropLeftSide(end int) { f.Text = strings.Map(blank, f.Source[:end]) + f.Source[end:] }

func blank(r rune) rune {
	if r == '\n' {
		return r
	}
	return ' '
}

// splitAssignment returns the variable that source sets, and where the right side starts.
//
//	assignment = variable ( "=" | ":=" ) expression
func splitAssignment(source string) (target syntax.Name, end int, ok bool) {
	if strings.HasPrefix(strings.TrimSpace(source), "@[") { // a name in brackets may hold an equals sign
		end = strings.IndexByte(source, ']') + 1
	}
	end += strings.IndexByte(source[end:], '=') + 1
	left, assigns := strings.CutSuffix(source[:end], "=")
	if !assigns || strings.HasPrefix(source[end:], "=") {
		return syntax.Name{}, 0, false
	}
	if file, err := syntax.Parse(strings.TrimSuffix(left, ":")); err == nil {
		if reference, alone := file.Root.(*syntax.Reference); alone && reference.Name.Kind == syntax.Variable {
			return reference.Name, end, true
		}
	}
	return syntax.Name{}, 0, false
}
