package main

import (
	"database/sql"
	"fmt"
	"reflect"
	"runtime"
	"strings"
	"time"

	exprlang "github.com/expr-lang/expr"
	"github.com/expr-lang/expr/vm"
	"github.com/google/cel-go/cel"
	"github.com/google/cel-go/ext"
	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

// peer is a workload compiled by another library. It takes the values of the workload's inputs.
type peer func(values ...any) (any, error)

// field returns the value that o has for an input.
func (o *order) field(input string) any {
	return reflect.ValueOf(o).Elem().FieldByName(columnOf(input)).Interface()
}

// binder returns an environment, and a function that puts a row into it. The map is reused, as a careful user would.
func binder(w workload) (map[string]any, func(values []any) map[string]any) {
	env := map[string]any{}
	names := make([]string, len(w.inputs))
	for i, input := range w.inputs {
		names[i] = columnOf(input)
		env[names[i]] = new(order).field(input)
	}
	return env, func(values []any) map[string]any {
		for i, v := range values {
			if b, ok := v.([]byte); ok && b == nil { // the driver's NULL
				v = nil
			}
			env[names[i]] = v
		}
		return env
	}
}

func compileExprLang(w workload) peer {
	env, bind := binder(w)
	options := []exprlang.Option{exprlang.Env(env)}
	if _, nullable := env["Note"]; nullable {
		options = nil
	}
	program := must(exprlang.Compile(w.exprLang, options...))
	machine := new(vm.VM)
	return func(values ...any) (any, error) { return machine.Run(program, bind(values)) }
}

func compileCEL(w workload) peer {
	samples, bind := binder(w)
	options := []cel.EnvOption{ext.Strings(), ext.Bindings()}
	for name, sample := range samples {
		typ, known := map[any]*cel.Type{int64(0): cel.IntType, 0.0: cel.DoubleType, "": cel.StringType}[sample]
		if !known {
			typ = cel.DynType
		}
		options = append(options, cel.Variable(name, typ))
	}
	env := must(cel.NewEnv(options...))
	ast, issues := env.Compile(w.cel)
	check(issues.Err())
	program := must(env.Program(ast, cel.EvalOptions(cel.OptOptimize)))
	return func(values ...any) (any, error) {
		v, _, err := program.Eval(bind(values))
		if err != nil {
			return nil, err
		}
		return v.Value(), nil
	}
}

// compare times ours and the two peers in turn, and prints a row. Each returns its total over count rows.
func compare(name string, count int, sides [3]func() float64) {
	var times [3][]float64
	var totals [3]float64
	var allocations float64
	for range min(*repeats, 5) {
		for i, side := range sides {
			var before, after runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&before)
			start := time.Now()
			totals[i] = side()
			times[i] = append(times[i], float64(time.Since(start))/float64(count))
			runtime.ReadMemStats(&after)
			if i == 0 {
				allocations = float64(after.Mallocs-before.Mallocs) / float64(count)
			}
			mustAgree(name, totals[i], totals[0])
		}
	}
	fmt.Printf("| %s | %.0f | %.3f | %.1f | %.1f |\n", name, median(times[0]), allocations,
		medianRatio(times[1], times[0]), medianRatio(times[2], times[0]))
}

func peerHeading(title string) {
	heading(title, "Workload", "ssis, ns/row", "Allocations/row", "expr-lang, times slower", "cel-go, times slower")
}

func throughDriver(file string) {
	sql.Register("peers", &sqlite3.SQLiteDriver{ConnectHook: func(c *sqlite3.SQLiteConn) error {
		for i, w := range common {
			check(c.RegisterFunc(fmt.Sprint("exprlang", i), compileExprLang(w), true))
			check(c.RegisterFunc(fmt.Sprint("cel", i), compileCEL(w), true))
		}
		return nil
	}})
	db := must(sql.Open("peers", ":memory:"))
	defer db.Close()
	db.SetMaxOpenConns(1)
	count := *rows / 4
	must(db.Exec("ATTACH ? AS disk; CREATE TABLE main.orders AS SELECT * FROM disk.orders LIMIT ?", file, count))
	run := func(query string) func() float64 {
		return func() (total float64) {
			check(db.QueryRow(query).Scan(&total))
			return total
		}
	}
	peerHeading("Through database/sql, wall time")
	for i, w := range common {
		columns := make([]string, len(w.inputs))
		for j, input := range w.inputs {
			columns[j] = columnOf(input)
		}
		call := fmt.Sprintf("%d(%s)", i, strings.Join(columns, ", "))
		compare(w.name, count, [...]func() float64{run(w.ssisQuery()), run(w.query("exprlang" + call)), run(w.query("cel" + call))})
	}
}

// asLibrary gives each side its rows ready in its own form.
func asLibrary(string) {
	const distinct = 1000
	rounds := max(*rows/distinct/4, 1)
	peerHeading("Package expr alone, wall time")
	for _, w := range common {
		ours := make([][]expr.Value, distinct)
		theirs := make([][]any, distinct)
		random := newRandom()
		for i := range distinct {
			o := newOrder(random)
			for _, input := range w.inputs {
				ours[i] = append(ours[i], valueOf(o.field(input)))
				theirs[i] = append(theirs[i], o.field(input))
			}
		}
		sum := func(row func(i int) float64) func() float64 {
			return func() (total float64) {
				for i := range rounds * distinct {
					total += row(i % distinct)
				}
				return total
			}
		}
		other := func(p peer) func() float64 {
			return sum(func(i int) float64 { return measure(valueOf(must(p(theirs[i]...)))) })
		}
		program := must(expr.Compile(w.ssis, w.inputs...))
		evaluator := new(expr.Evaluator)
		compare(w.name, rounds*distinct, [...]func() float64{
			sum(func(i int) float64 { return measure(must(evaluator.Eval(program, ours[i]))) }), other(compileExprLang(w)), other(compileCEL(w)),
		})
	}
}

func valueOf(v any) expr.Value {
	switch v := v.(type) {
	case bool:
		return expr.Bool(v)
	case int:
		return expr.Int(int64(v))
	case int64:
		return expr.Int(v)
	case float64:
		return expr.Float(v)
	case string:
		return expr.Text(v)
	}
	return expr.Value{}
}

// measure returns what a result adds to a total.
func measure(v expr.Value) float64 {
	if v.Bool() {
		return 1
	}
	return v.Float() + float64(len(v.Bytes()))
}
