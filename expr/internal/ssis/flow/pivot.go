package flow

import (
	"cmp"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// The roles of a Pivot's input columns.
const (
	setKeyUsage     = 1
	pivotKeyUsage   = 2
	pivotValueUsage = 3
)

var (
	unknownPivotKey   = diag.Number{Value: 0xC02020BB, Name: "DTS_E_TXPIVOTBADPIVOTKEYVALUENOSTRING"}
	duplicatePivotKey = diag.Number{Value: 0xC02020D0, Name: "DTS_E_TXPIVOTRUNTIMEDUPLICATEPIVOTKEYVALUENOSTRING"}
)

// pivot makes one row of each run of rows that have the same set key.
type pivot struct {
	*node
	setKey, pivotKey keyMaker
	passed           []assignment // from the first row of a set
	targets          map[string]*pivotTarget
	unmatched        site
	skipsUnmatched   bool
	out              *output

	sets       int        // so far
	currentKey string     // of the set that is being filled
	set        []dt.Value // for the columns of out, whose slots are adjacent
	memory     []byte     // for its text, as the rows that bring that do not last
}

// pivotTarget is the columns for one value of the pivot key.
type pivotTarget struct {
	values    []assignment
	filledFor int // the last set that had it
}

func newPivot(n *node) component {
	p := &pivot{node: n, out: n.main(), targets: map[string]*pivotTarget{}, skipsUnmatched: n.Flag("PassThroughUnmatchedPivotKeys")}
	p.set = make([]dt.Value, len(p.out.schema.own))
	usage := map[string]int{}
	for _, c := range n.Inputs[0].Columns {
		switch usage[c.Lineage] = c.Number("PivotUsage"); usage[c.Lineage] {
		case setKeyUsage:
			p.setKey.addExact(n.read(0, c.Lineage))
		case pivotKeyUsage:
			key := n.read(0, c.Lineage)
			p.pivotKey.addExact(key)
			p.unmatched = site{Dispositions: cmp.Or(c.Dispositions, n.Inputs[0].Dispositions), column: key, reads: []*column{key}, numbers: ownNumber}
		}
	}
	if len(p.pivotKey.parts) != 1 {
		n.refuse(unsupported("it has %d pivot keys instead of one", len(p.pivotKey.parts)))
		return nil
	}
	for _, to := range p.out.schema.own {
		lineage := model.Reference(to, "SourceColumn")
		step := n.copying(n.read(0, lineage), to)
		if usage[lineage] != pivotValueUsage {
			p.passed = append(p.passed, step)
			continue
		}
		key := string(p.pivotKey.parts[0].append(nil, n.pivotKeyValue(to.Get("PivotKeyValue"), unbounded(p.unmatched.column.Type))))
		if p.targets[key] == nil {
			p.targets[key] = &pivotTarget{}
		}
		p.targets[key].values = append(p.targets[key].values, step)
	}
	return p
}

func (p *pivot) take(int) {
	row := p.run.frame.Slots
	if key := p.setKey.of(row); p.sets == 0 || key != p.currentKey {
		p.flush()
		p.sets, p.memory = p.sets+1, append(p.memory[:0], key...)
		p.currentKey = view(p.memory)
		for i := range p.set {
			p.set[i] = dt.NullValue()
		}
		p.keep(p.passed)
	}
	switch target := p.targets[p.pivotKey.of(row)]; {
	case target == nil && p.skipsUnmatched:
		if len(p.warnings) == 0 {
			p.warn("it leaves out the rows whose pivot key has no column, the first with %s", p.showValues(p.unmatched.reads))
		}
	case target == nil:
		p.fault(&p.unmatched, diag.New(diag.Code(expr.CodeNoMatch), unknownPivotKey, "there is no column for %s", p.showValues(p.unmatched.reads)).
			Advise("Add a column for that value, or set PassThroughUnmatchedPivotKeys"))
	case target.filledFor == p.sets:
		p.fault(&p.unmatched, diag.New(diag.Argument, duplicatePivotKey, "the set has a row with %s already", p.showValues(p.unmatched.reads)).
			Advise("Aggregate the rows before the Pivot"))
	default:
		target.filledFor = p.sets
		p.keep(target.values)
	}
	if p.fate != "" {
		p.divert()
	}
}

// keep fills columns of the set with copies.
func (p *pivot) keep(assignments []assignment) {
	p.assign(assignments)
	for i := range assignments {
		v := p.run.frame.Slots[assignments[i].to]
		if hasData(assignments[i].column.Type) && !v.IsNull() {
			p.memory = append(p.memory, v.Data()...)
			v = dt.TextValue(view(p.memory[len(p.memory)-v.Size():]), v.Units())
		}
		p.set[assignments[i].to-p.out.schema.own[0].slot] = v
	}
}

// flush sends the set that has been filled, if there is one.
func (p *pivot) flush() {
	if p.sets > 0 {
		for i, c := range p.out.schema.own {
			p.run.frame.Slots[c.slot] = p.set[i]
		}
		current := p.run.origin
		p.run.origin = origin{}
		p.out.send()
		p.run.origin = current
	}
}

func (p *pivot) waitsFor() int { return p.untilEnd() }

func (p *pivot) give() bool {
	p.flush()
	return false
}

// untilEnd is waitsFor for a component that gives rows only after its input has ended.
func (n *node) untilEnd() int {
	if n.inputs[0].ended {
		return ready
	}
	return 0
}
