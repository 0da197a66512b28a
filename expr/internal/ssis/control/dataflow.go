package control

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/dbtables"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/flow"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/inputs"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/overlay"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql"
)

// announce tells the database what the destinations of a flow have saved of their tables.
func (r *Run) announce(saved *model.Flow) error {
	for _, c := range saved.Components {
		if c.Kind != model.Destination || r.database == nil {
			continue
		}
		session := r.connect(c.Connection)
		dbtables.Announce(session, c)
		if err := session.Close(); err != nil {
			return err
		}
	}
	return nil
}

// describeFlow gives a line for each component that has a file, a table or SQL.
func (r *Run) describeFlow(f *frame) error {
	saved, err := f.pkg.PrepareFlow(f.Executable)
	if err != nil {
		return err
	}
	var lines []string
	for _, c := range saved.Components {
		var parts []string
		if given, isGiven := r.given.File(c); isGiven {
			parts = append(parts, given)
		} else if c.Connection != nil && c.Connection.IsFile() {
			parts = append(parts, c.Connection.Path)
		}
		text, _, _ := c.TableText()
		if line := strings.TrimSpace(strings.Join(append(parts, text), " ")); line != "" {
			lines = append(lines, c.Name+": "+line)
		}
	}
	f.detail = strings.Join(lines, "\n")
	return nil
}

// checkKey stands for a flow with the SQL that it has at some time.
type checkKey struct {
	flow   *model.Flow
	detail string
}

func (r *Run) checkFlow(f *frame) error {
	key := checkKey{f.Flow, f.detail}
	first, isChecked := f.pkg.checked[key]
	if isChecked {
		return first
	}
	hindrances, _ := r.hindrances(f.Flow) // a broken flow is no lack of ours
	for _, h := range hindrances {
		if first == nil && h.Err.Code == expr.CodeUnsupported {
			first = h.Err
		}
	}
	f.pkg.checked[key] = first
	return first
}

// hindrances returns what keeps components from running on any data.
func (r *Run) hindrances(saved *model.Flow) ([]flow.Skipped, error) {
	world := external.World{Tables: r.given, Caches: &r.caches, Advisor: inputs.Advisor{}}
	runner, err := flow.NewRunner(saved, flow.Options{World: world, Now: r.options.Now}, nil)
	if err != nil {
		return nil, err
	}
	hindrances := runner.Hindrances()
	for _, c := range saved.Components {
		isNamed := slices.ContainsFunc(hindrances, func(h flow.Skipped) bool { return h.Component == c })
		if isNamed || c.StandIn != nil || r.given.IsGiven(c) {
			continue
		}
		if refusal, ok := errors.AsType[*expr.Error](dbtables.Check(c)); ok {
			hindrances = append(hindrances, flow.Skipped{Component: c, Err: refusal.Within(c.Name)})
		}
	}
	return hindrances, nil
}

func (r *Run) performFlow(f *frame) error {
	if err := r.announce(f.Flow); err != nil { // an expression may have given a destination another table
		return err
	}
	savepoint, err := r.database.Begin()
	if err != nil {
		return err
	}
	files := &flowFiles{run: r}
	result, err := r.runFlow(f, files)
	if isFatal(err) {
		return err
	}
	outcome := err
	if err == nil {
		outcome = flowOutcome(f, result, files)
	}
	files.end(outcome)
	if outcome != nil {
		return cmp.Or(savepoint.Undo(), outcome)
	}
	if err := savepoint.Keep(); err != nil {
		return err
	}
	f.inheritStaleTables(r.database.TakeWarnings())
	return r.assignFromFlow(f, result.Assignments)
}

func (r *Run) runFlow(f *frame, files *flowFiles) (*flow.Result, error) {
	connect := func(c *model.Component) (*tsql.Session, error) { return r.session(f, c.Connection), nil }
	tables := dbtables.New(connect, r.given)
	result, err := flow.Run(r.ctx, f.Flow, flow.Options{
		World: external.World{
			Files: files, FileWriter: files, Tables: tables, TableWriter: tables, Caches: &r.caches, Advisor: inputs.Advisor{},
		},
		Now: r.options.Now, Memory: r.options.Memory, AnyLineEnds: r.options.AnyLineEnds, KeepGoing: r.options.KeepGoing,
		OnReject: func(reject flow.Reject) error { return r.recordReject(f, reject) },
	})
	if err != nil {
		return nil, err
	}
	for _, count := range result.Counts {
		if count.Warning != "" {
			f.warn("%s: %s", count.Component, count.Warning)
		}
		if err := r.recordCount(f, count); err != nil {
			return nil, err
		}
	}
	return result, nil
}

// flowOutcome returns what became of a flow, as a task does.
func flowOutcome(f *frame, result *flow.Result, files *flowFiles) error {
	if failure := cmp.Or(result.Failure, files.refusal); failure != nil {
		f.warnOpenly("its writes are undone, though SSIS may keep some of them, depending on its buffers")
		return overlay.Refusal{Err: failure}
	}
	if len(result.Skipped) > 0 {
		// What we could never run goes first, as no file or table would help with that.
		isUnsupported := func(s flow.Skipped) bool { return s.Err.Code == expr.CodeUnsupported }
		return result.Skipped[max(slices.IndexFunc(result.Skipped, isUnsupported), 0)].Err
	}
	if result.Dropped > 0 {
		f.warnOpenly("SSIS would fail, but keep_going drops the rows that it would fail on: %d", result.Dropped)
	}
	f.err = result.NoRows
	return nil
}

func (r *Run) assignFromFlow(f *frame, assignments []external.Assignment) error {
	for _, a := range assignments {
		variable := f.variable(a.Component.Get("VariableName"))
		var err *expr.Error
		if a.Recordset == nil {
			err = r.assign(f, variable, expr.Int(a.Count))
		} else {
			set := &model.Recordset{Rows: a.Recordset.Values}
			for _, column := range a.Recordset.Columns {
				set.Columns = append(set.Columns, column.Name)
			}
			err = r.assignRows(f, variable, set)
		}
		if err != nil {
			return err.Within(a.Component.Name)
		}
	}
	return nil
}
