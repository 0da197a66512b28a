package component

import (
	"cmp"
	"regexp"
	"strings"
	"sync"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/variant"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// command is an OLE DB Command, which runs its statement for each row.
type command struct {
	*Context
	parameters []external.Column
	fits       []assignment // bring the mapped columns to the types of their parameters
	slots      []int        // for each parameter, or unmappedSlot
	outputs    []outputParameter
	values     []dt.Value
	refused    failurePoint
	statement  external.Command
	out        *Output
}

const unmappedSlot = -1

// outputParameter is a column that the statement may give a new value.
type outputParameter struct {
	position int
	from, to *Column
	reader   cellConverter
}

// asksForReturnValue matches a call whose first parameter takes the procedure's return value.
var asksForReturnValue = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)^[\s{]*(exec(ute)?\s*)?\?\s*=`) })

func newCommand(c *Context) (Component, error) {
	if c.Env.TableWriter == nil {
		c.Warn("its SQL is not run, so no row fails here and no table changes")
		return newMulticast(c)
	}
	input := c.Saved.Inputs[0]
	k := &command{Context: c, out: c.Main()}
	k.refused = failurePoint{Dispositions: input.Dispositions, numbers: databaseNumbers}
	for _, parameter := range input.External {
		// The designer lists the return value of every procedure, even if the statement has no ? for it.
		if strings.EqualFold(parameter.Name, "@RETURN_VALUE") && !asksForReturnValue().MatchString(c.Saved.Get("SqlCommand")) {
			continue
		}
		if err := k.addParameter(parameter); err != nil {
			return nil, err
		}
	}
	k.values = make([]dt.Value, len(k.parameters))
	return k, nil
}

func (k *command) addParameter(parameter *model.Column) error {
	for _, saved := range k.inputColumns() {
		if saved.External != parameter {
			continue
		}
		from, err := k.read(0, saved.Lineage)
		if err != nil {
			return err
		}
		if saved.Replaced {
			to := k.overwrite(k.out, from)
			k.outputs = append(k.outputs, outputParameter{len(k.parameters), from, to, cellConverter{to: to.Type}})
		}
		fitted := k.newColumn(&model.Column{Name: from.Name, Type: savedType(parameter, from)})
		k.fits = append(k.fits, k.fitting(from, fitted, k.refused.Dispositions))
		k.refused.reads = append(k.refused.reads, from)
		k.parameters = append(k.parameters, external.Column{Name: parameter.Name, Type: fitted.Type})
		k.slots = append(k.slots, fitted.slot)
		return nil
	}
	k.parameters = append(k.parameters,
		external.Column{Name: parameter.Name, Type: cmp.Or(parameter.TableType(), dt.Of(dt.WStr))})
	k.slots = append(k.slots, unmappedSlot)
	return nil
}

func (k *command) Open() error {
	var err error
	k.statement, err = k.Env.TableWriter.Prepare(k.Saved, k.parameters)
	return err
}

func (k *command) Close() {}

func (k *command) Take(int) error {
	var row outcome
	k.assign(&row, k.fits)
	if row.failed() {
		return k.divert(&row)
	}
	for i, slot := range k.slots {
		k.values[i] = dt.NullValue()
		if slot != unmappedSlot {
			k.values[i] = k.Row.Slots[slot]
		}
	}
	violation, err := k.statement.Execute(k.values)
	if err != nil {
		return err
	}
	if violation != nil {
		k.fail(&row, &k.refused, errorOf(violation))
	}
	for i := range k.outputs {
		k.readOutput(&row, &k.outputs[i], violation == nil)
	}
	return k.pass(&row, k.out)
}

func (k *command) readOutput(row *outcome, p *outputParameter, hasRun bool) {
	k.Row.Slots[p.to.slot] = k.Row.Slots[p.from.slot]
	value, isOutput := k.statement.Output(p.position)
	if !hasRun || !isOutput {
		return
	}
	v, err := p.reader.read(&k.Row.Arena, (*variant.Value)(&value))
	k.Row.Slots[p.to.slot] = v
	if err != nil {
		k.fail(row, &k.refused, forColumn(err))
	}
}
