package flow

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

// The roles of the input columns of a Slowly Changing Dimension.
const (
	businessKey = 1 + iota
	changingAttribute
	historicalAttribute
	fixedAttribute
	columnRoles
)

// Its outputs, which have this order in every package, and names in the designer's language.
const (
	unchangedOutput = iota
	newOutput
	fixedOutput
	changingOutput
	historicalOutput
	inferredOutput
	dimensionOutputs
)

var (
	fixedAttributeChange = diag.Number{Value: 0xC020803C, Name: "DTS_E_TXSCD_FIXEDATTRIBUTECHANGE"}
	dimensionLookupFails = diag.Number{Value: 0xC020803D, Name: "DTS_E_TXSCD_LOOKUPFAILURE"}
)

// dimension routes each row by how it differs from the current row of its key in a table. The table never changes.
type dimension struct {
	*node
	reference    reference
	ours, theirs [columnRoles]keyMaker // all the columns of one role as one key
	columns      [columnRoles][]*column
	isCurrent    func() bool
	inferred     *column // or nil
	members      *index
	routes       []*output

	allNew, updatesHistory, failsIfNew, failsIfFixedChanges bool
}

func newDimension(n *node) component {
	d := &dimension{
		node: n, reference: reference{node: n}, members: newIndex(n), routes: n.dataOutputs(),
		allNew: n.Has("IncomingRowChangeType") && n.Number("IncomingRowChangeType") == 0, updatesHistory: n.Flag("UpdateChangingAttributeHistory"),
		failsIfNew: n.Flag("FailOnLookupFailure"), failsIfFixedChanges: n.Flag("FailOnFixedAttributeChange"),
	}
	for _, c := range n.Inputs[0].Columns {
		role := c.Number("ColumnType")
		if role < businessKey || role >= columnRoles || c.External == nil {
			continue
		}
		ours := n.read(0, c.Lineage)
		d.reference.match(&d.ours[role], &d.theirs[role], ours, c.External.Name, c.External.Type)
		if d.columns[role] = append(d.columns[role], ours); role == businessKey && ours.Type.Kind.HoldsText() {
			n.warn("SQL Server matches the business key, and may ignore case and trailing spaces; here it matches exactly")
		}
	}
	if name := n.Get("InferredMemberIndicator"); name != "" && n.Flag("EnableInferredMember") {
		d.inferred = d.reference.column(sqltext.Unquote(name), dt.Of(dt.Bool))
	}
	if d.isCurrent = d.currentRowTest(); len(d.routes) != dimensionOutputs || len(d.columns[businessKey]) == 0 {
		n.refuse(unsupported("it lacks a business key, or does not have the usual six outputs"))
	}
	return d
}

func (d *dimension) open() {
	if d.allNew {
		return
	}
	row := d.run.frame.Slots
	d.reference.load(func(int64) {
		key := d.theirs[businessKey].of(row)
		if d.members.find(key).exists() || !d.isCurrent() || d.theirs[businessKey].hasNull(row) {
			return
		}
		record := append(d.members.record(key), byte(dt.BoolValue(d.inferred != nil && row[d.inferred.slot].Bool()).Int()))
		for role := changingAttribute; role < columnRoles; role++ {
			record = appendSized(record, d.theirs[role].of(row))
		}
		d.members.insert(record)
	})
}

func (d *dimension) take(int) {
	row := d.run.frame.Slots
	member := d.members.find(d.ours[businessKey].of(row))
	if !member.exists() {
		if d.failsIfNew && !d.allNew {
			d.failAt(businessKey, diag.New(diag.Code(expr.CodeNoMatch), dimensionLookupFails, "the dimension has no row").
				Advise("Add one, or turn FailOnLookupFailure off"))
		}
		d.pass(d.routes[newOutput])
		return
	}
	_, record := d.members.at(member.at)
	isInferred, record := record[0] != 0, record[1:]
	var changed [columnRoles]bool
	for role := changingAttribute; role < columnRoles; role++ {
		var stored []byte
		stored, record = cutSized(record)
		changed[role] = view(stored) != d.ours[role].of(row)
	}
	switch {
	case isInferred:
		d.routes[inferredOutput].send()
	case changed[fixedAttribute]:
		if d.failsIfFixedChanges {
			d.failAt(fixedAttribute, diag.New(diag.Argument, fixedAttributeChange, "a fixed attribute differs from the dimension's").
				Advise("Correct the value, or turn FailOnFixedAttributeChange off"))
		}
		d.pass(d.routes[fixedOutput])
	case changed[historicalAttribute]:
		if d.routes[historicalOutput].send(); changed[changingAttribute] && d.updatesHistory {
			d.routes[changingOutput].send()
		}
	case changed[changingAttribute]:
		d.routes[changingOutput].send()
	default:
		d.routes[unchangedOutput].send()
	}
}

func (d *dimension) failAt(role int, err *diag.Error) {
	at := &site{reads: d.columns[businessKey], numbers: ownNumber}
	if role != businessKey {
		at.reads = slices.Concat(at.reads, d.columns[role])
	}
	err.Message += ", where " + d.showValues(at.reads)
	d.fault(at, err)
}

// The wizard writes CurrentRowWhere as tests of this form, joined by AND.
var currentRowTerm = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^[\s(]*(` + model.NamePattern + `)\s*(?:is\s+(not\s+)?(null)|=\s*(?:N?'((?:[^']|'')*)'|(-?\d+)))[\s)]*(?:and\b|$)`)
})

// currentRowTest returns the test for a member's current row. It reads the wizard's SQL, and never runs any.
func (d *dimension) currentRowTest() func() bool {
	var tests []func() bool
	for where := strings.TrimSpace(d.Get("CurrentRowWhere")); where != ""; {
		term := currentRowTerm().FindStringSubmatch(where)
		if term == nil && d.run.tableOf[tableKey{component: d.Component}] != nil {
			d.warn("its CurrentRowWhere is not run, so every row of its table counts as current")
			return func() bool { return true }
		}
		if term == nil {
			d.refuse(newError(expr.CodeUnsupported, fmt.Sprintf(`Give it only the current rows: {"tables": {%q: "SELECT ..."}}`, d.Name),
				"its CurrentRowWhere is not of a form that the wizard writes, and a package's SQL is never run"))
			break
		}
		where, tests = where[len(term[0]):], append(tests, d.termTest(sqltext.Unquote(term[1]), term[2] != "", term[3] != "", term[4]+term[5]))
	}
	return func() bool { return !slices.ContainsFunc(tests, func(test func() bool) bool { return !test() }) }
}

func (d *dimension) termTest(name string, negated, testsNull bool, literal string) func() bool {
	text, truth := dt.Of(dt.WStr), map[string]string{"true": "1", "false": "0"}
	cell, frame := d.reference.column(name, text), &d.run.frame
	// A flag may be a bit, which SQL Server also compares with 'True', and its usual collation ignores case and trailing spaces.
	normal := func(s string) string {
		s = strings.ToLower(strings.TrimRight(s, " "))
		return cmp.Or(truth[s], s)
	}
	literal = normal(strings.ReplaceAll(literal, "''", "'"))
	return func() bool {
		v := frame.Slots[cell.slot]
		if testsNull { // a blank cell is NULL for a date, which is what these tests are made on
			return (v.IsNull() || strings.TrimSpace(v.Data()) == "") != negated
		}
		return !v.IsNull() && normal(v.Data()) == literal
	}
}
