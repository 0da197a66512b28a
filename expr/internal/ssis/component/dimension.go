package component

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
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

// dimension routes each row by how it differs from the current row of its key, in the table as it was at the start.
type dimension struct {
	reference
	keys     [columnRoles]keyPair // all the columns of one role as one key
	current  currentRowTest
	inferred *Column // or nil
	members  *index
	routes   []*Output

	allNew, updatesHistory, failsIfNew, failsIfFixedChanges bool
}

func newDimension(c *Context) (Component, error) {
	saved := c.Saved
	d := &dimension{
		reference:           reference{Context: c, where: strings.TrimSpace(saved.Get("CurrentRowWhere"))},
		members:             newIndex(c.Host),
		routes:              c.dataOutputs(),
		allNew:              saved.Has("IncomingRowChangeType") && saved.Number("IncomingRowChangeType") == 0,
		updatesHistory:      saved.Flag("UpdateChangingAttributeHistory"),
		failsIfNew:          saved.Flag("FailOnLookupFailure"),
		failsIfFixedChanges: saved.Flag("FailOnFixedAttributeChange"),
	}
	d.keys[businessKey].byDatabase = true
	for _, input := range c.inputColumns() {
		role := input.Number("ColumnType")
		if role < businessKey || role >= columnRoles || input.External == nil {
			continue
		}
		ours, err := c.read(0, input.Lineage)
		if err != nil {
			return nil, err
		}
		d.match(&d.keys[role], ours, input.External.Name, input.External.Type)
	}
	if len(d.routes) != dimensionOutputs || len(d.keys[businessKey].columns) == 0 {
		return nil, unsupported("it lacks a business key, or does not have the usual six outputs")
	}
	if name := saved.Get("InferredMemberIndicator"); name != "" && saved.Flag("EnableInferredMember") {
		d.inferred = d.column(sqltext.Unquote(name), dt.Of(dt.Bool))
	}
	d.current = d.readCurrentRowWhere()
	return d, nil
}

func (d *dimension) Open() error {
	if d.allNew {
		return nil
	}
	table, err := d.open()
	if err != nil {
		return err
	}
	defer table.Close()
	if err := d.chooseCurrentRows(table); err != nil {
		return err
	}
	return d.load(table, d.addMember)
}

func (d *dimension) addMember(int64) error {
	slots := d.Row.Slots
	business := &d.keys[businessKey].theirs
	key := business.of(slots)
	if d.members.find(key).exists() || !d.current.holds(slots) || business.hasNull(slots) {
		return nil
	}
	record := appendFlag(d.members.record(key), d.inferred != nil && slots[d.inferred.slot].Bool())
	for role := changingAttribute; role < columnRoles; role++ {
		record = appendSized(record, d.keys[role].theirs.of(slots))
	}
	d.members.insert(record)
	return nil
}

func (d *dimension) Take(int) error {
	var row outcome
	member := d.members.find(d.keys[businessKey].ours.of(d.Row.Slots))
	if !member.exists() {
		if d.failsIfNew && !d.allNew {
			err := diag.New(diag.Code(expr.CodeNoMatch), dimensionLookupFails, "the dimension has no row")
			d.failShowing(&row, nil, err.Advise("Add one, or turn FailOnLookupFailure off"))
		}
		return d.pass(&row, d.routes[newOutput])
	}
	route := unchangedOutput
	switch isInferred, changed := d.compareWith(member); {
	case isInferred:
		route = inferredOutput
	case changed[fixedAttribute]:
		route = fixedOutput
		if d.failsIfFixedChanges {
			err := diag.New(diag.Argument, fixedAttributeChange, "a fixed attribute differs from the dimension's")
			d.failShowing(&row, d.keys[fixedAttribute].columns,
				err.Advise("Correct the value, or turn FailOnFixedAttributeChange off"))
		}
	case changed[historicalAttribute] && changed[changingAttribute] && d.updatesHistory:
		d.routes[historicalOutput].send()
		route = changingOutput
	case changed[historicalAttribute]:
		route = historicalOutput
	case changed[changingAttribute]:
		route = changingOutput
	}
	return d.pass(&row, d.routes[route])
}

func (d *dimension) compareWith(member indexed) (isInferred bool, changed [columnRoles]bool) {
	_, record := d.members.at(member.at)
	attributes := record[1:]
	for role := changingAttribute; role < columnRoles; role++ {
		var stored []byte
		stored, attributes = cutSized(attributes)
		changed[role] = view(stored) != d.keys[role].ours.of(d.Row.Slots)
	}
	return record[0] != 0, changed
}

// failShowing notes a failure, and shows the business key and some further columns with it.
func (d *dimension) failShowing(row *outcome, further []*Column, err *diag.Error) {
	at := &failurePoint{reads: slices.Concat(d.keys[businessKey].columns, further), numbers: ownNumber}
	err.Message += ", where " + d.showValues(at.reads)
	d.fail(row, at, err)
}
