package component

import (
	"cmp"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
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

// pivot makes one row of each set: the rows that follow each other with the same set key.
type pivot struct {
	*Context
	setKey, pivotKey keyMaker
	passed           []assignment // from the first row of a set
	targets          map[string]*pivotTarget
	unmatched        failurePoint
	skipsUnmatched   bool
	hasSkipped       bool
	out              *Output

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

func newPivot(c *Context) (Component, error) {
	p := &pivot{Context: c, out: c.Main(), targets: map[string]*pivotTarget{}}
	p.skipsUnmatched = c.Saved.Flag("PassThroughUnmatchedPivotKeys")
	p.set = make([]dt.Value, len(p.out.schema.own))
	isValue := map[string]bool{}
	for _, saved := range c.inputColumns() {
		isValue[saved.Lineage] = saved.Number("PivotUsage") == pivotValueUsage
		if err := p.addKey(saved); err != nil {
			return nil, err
		}
	}
	if len(p.pivotKey.parts) != 1 {
		return nil, unsupported("it has %d pivot keys instead of one", len(p.pivotKey.parts))
	}
	for _, to := range p.out.schema.own {
		from, err := c.readNamedBy(to, "SourceColumn")
		if err != nil {
			return nil, err
		}
		if !isValue[from.Lineage] {
			p.passed = append(p.passed, c.copying(from, to))
		} else if err := p.addTarget(from, to); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *pivot) addKey(saved *model.Column) error {
	usage := saved.Number("PivotUsage")
	if usage != setKeyUsage && usage != pivotKeyUsage {
		return nil
	}
	key, err := p.read(0, saved.Lineage)
	if err != nil {
		return err
	}
	if usage == setKeyUsage {
		p.setKey.addExact(key)
		return nil
	}
	p.pivotKey.addExact(key)
	on := cmp.Or(saved.Dispositions, p.Saved.Inputs[0].Dispositions)
	p.unmatched = failurePoint{Dispositions: on, column: key, reads: []*Column{key}, numbers: ownNumber}
	return nil
}

func (p *pivot) addTarget(from, to *Column) error {
	value, err := p.pivotKeyValue(to.Get("PivotKeyValue"), unbounded(p.unmatched.column.Type))
	if err != nil {
		return err
	}
	key := string(p.pivotKey.parts[0].append(nil, value))
	if p.targets[key] == nil {
		p.targets[key] = &pivotTarget{}
	}
	p.targets[key].values = append(p.targets[key].values, p.copying(from, to))
	return nil
}

// pivotKeyValue converts the text that a Pivot or an Unpivot has for a key.
func (c *Context) pivotKeyValue(text string, to dt.Type) (dt.Value, error) {
	plain := dt.Of(dt.WStr)
	read := convert.Then(convert.Read(plain, plain, locale.Default()), c.converter(plain, to, c.Saved.Place.LocaleID))
	v, err := read(c.lastingArena(), dt.BytesValue(text))
	if err != nil {
		return v, newError(expr.CodeType, "Correct it in the designer", "the pivot key value %s is not a %s", quote(text), to)
	}
	return v, nil
}

func (p *pivot) Take(int) error {
	var row outcome
	if key := p.setKey.of(p.Row.Slots); p.sets == 0 || key != p.currentKey {
		p.flush()
		p.startSet(key)
		p.keep(&row, p.passed)
	}
	reads := p.unmatched.reads
	switch target := p.targets[p.pivotKey.of(p.Row.Slots)]; {
	case target == nil && p.skipsUnmatched:
		if !p.hasSkipped {
			p.hasSkipped = true
			p.Warn("it leaves out the rows whose pivot key has no column, the first with %s", p.showValues(reads))
		}
	case target == nil:
		err := diag.New(diag.Code(expr.CodeNoMatch), unknownPivotKey, "there is no column for %s", p.showValues(reads))
		p.fail(&row, &p.unmatched, err.Advise("Add a column for that value, or set PassThroughUnmatchedPivotKeys"))
	case target.filledFor == p.sets:
		err := diag.New(diag.Argument, duplicatePivotKey, "the set has a row with %s already", p.showValues(reads))
		p.fail(&row, &p.unmatched, err.Advise("Aggregate the rows before the Pivot"))
	default:
		target.filledFor = p.sets
		p.keep(&row, target.values)
	}
	return p.divert(&row)
}

func (p *pivot) startSet(key string) {
	p.sets++
	p.memory = append(p.memory[:0], key...)
	p.currentKey = view(p.memory)
	for i := range p.set {
		p.set[i] = dt.NullValue()
	}
}

// keep fills columns of the set with copies.
func (p *pivot) keep(row *outcome, assignments []assignment) {
	p.assign(row, assignments)
	for i := range assignments {
		to := assignments[i].column
		v := p.Row.Slots[to.slot]
		if hasData(to.Type) && !v.IsNull() {
			p.memory = append(p.memory, v.Data()...)
			v = dt.TextValue(view(p.memory[len(p.memory)-v.Size():]), v.Units())
		}
		p.set[to.slot-p.out.schema.own[0].slot] = v
	}
}

// flush sends the set that has been filled, if there is one.
func (p *pivot) flush() {
	if p.sets == 0 {
		return
	}
	for i, column := range p.out.schema.own {
		p.Row.Slots[column.slot] = p.set[i]
	}
	current := p.Row.origin
	p.Row.origin = origin{}
	p.out.send()
	p.Row.origin = current
}

func (p *pivot) WaitsFor() int { return p.untilEnd() }

func (p *pivot) Give() (bool, error) {
	p.flush()
	return false, nil
}
