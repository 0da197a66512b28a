package component

import (
	"regexp"
	"strings"
	"sync"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

// currentRowTest is a dimension's CurrentRowWhere, for a table that cannot apply that itself.
type currentRowTest struct {
	terms        []currentRowTerm
	isUnreadable bool // whether it is not of a form that the wizard writes
}

// currentRowTerm is IS NULL, IS NOT NULL, or a comparison with a literal.
type currentRowTerm struct {
	slot                 int
	testsNull, isNegated bool
	literal              string
}

// The wizard writes CurrentRowWhere as tests of this form, joined by AND.
var wizardTerm = sync.OnceValue(func() *regexp.Regexp {
	const test = `is\s+(not\s+)?(null)|=\s*(?:N?'((?:[^']|'')*)'|(-?\d+))`
	return regexp.MustCompile(`(?i)^[\s(]*(` + model.NamePattern + `)\s*(?:` + test + `)[\s)]*(?:and\b|$)`)
})

// readCurrentRowWhere reads the wizard's SQL, and adds the columns that it tests to the reference.
func (d *dimension) readCurrentRowWhere() currentRowTest {
	var matches [][]string
	for rest := d.where; rest != ""; {
		match := wizardTerm().FindStringSubmatch(rest)
		if match == nil {
			return currentRowTest{isUnreadable: true}
		}
		matches = append(matches, match)
		rest = rest[len(match[0]):]
	}
	var test currentRowTest
	for _, match := range matches {
		name := match[1]
		not := match[2]
		null := match[3]
		text := match[4]
		number := match[5]
		test.terms = append(test.terms, currentRowTerm{
			slot:      d.column(sqltext.Unquote(name), dt.Of(dt.WStr)).slot,
			testsNull: null != "",
			isNegated: not != "",
			literal:   comparedAs(strings.ReplaceAll(text, "''", "'") + number),
		})
	}
	return test
}

// chooseCurrentRows settles who picks the current rows: the table, our own test, or the user who gave the table.
func (d *dimension) chooseCurrentRows(table *tableReader) error {
	switch {
	case table.IsFiltered():
		d.current.terms = nil
	case !d.current.isUnreadable:
	case d.Env.Tables.IsGiven(d.Saved):
		d.Warn("its CurrentRowWhere is not run, so every row of its table counts as current")
	default:
		return newError(expr.CodeUnsupported, d.Env.Cure(external.CurrentRows, d.Saved),
			"its CurrentRowWhere is not of a form that the wizard writes")
	}
	return nil
}

func (t *currentRowTest) holds(slots []dt.Value) bool {
	for _, term := range t.terms {
		if !term.holds(slots[term.slot]) {
			return false
		}
	}
	return true
}

func (t currentRowTerm) holds(v dt.Value) bool {
	if t.testsNull { // a blank cell is NULL for a date, which is what these tests are made on
		return (v.IsNull() || strings.TrimSpace(v.Data()) == "") != t.isNegated
	}
	return !v.IsNull() && comparedAs(v.Data()) == t.literal
}

// comparedAs returns text as SQL Server compares it. Its usual collation ignores case and trailing spaces,
// and a flag may be a bit, which also equals 'True'.
func comparedAs(text string) string {
	switch folded := strings.ToLower(strings.TrimRight(text, " ")); folded {
	case "true":
		return "1"
	case "false":
		return "0"
	default:
		return folded
	}
}
