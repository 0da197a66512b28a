package expr_test

import (
	"errors"
	"math"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

// checkError fails unless err is nil or an *Error that prints.
func checkError(t *testing.T, err error) {
	e, ok := errors.AsType[*expr.Error](err)
	if err != nil && (!ok || e.Message == "" || !strings.HasPrefix(e.Error(), string(e.Code)+": ")) {
		t.Fatalf("a malformed error: %#v", err)
	}
}

func FuzzCompile(f *testing.F) {
	for _, c := range readCases(f) {
		f.Add(c.expression, strings.Join(c.names, ";"))
	}
	f.Fuzz(func(t *testing.T, expression, names string) {
		_, err := expr.Inputs(expression)
		checkError(t, err)
		split := strings.Split(names, ";")
		program, err := expr.Compile(expression, split...)
		checkError(t, err)
		if err != nil {
			return
		}
		evaluator := expr.Evaluator{MaxValueSize: 1 << 16}
		_, err = evaluator.Eval(program, make([]expr.Value, len(split)))
		checkError(t, err)
	})
}

func FuzzEval(f *testing.F) {
	for i, c := range readCases(f) {
		f.Add(c.expression, strings.Join(c.names, ";"), "2020-02-29 10:00", "1,5é", int64(i), 0.5, uint64(i)*2654435761)
	}
	f.Fuzz(func(t *testing.T, expression, names, s, u string, n int64, x float64, choices uint64) {
		split := strings.Split(names, ";")
		inputs, _ := expr.Inputs(expression)
		for _, input := range inputs { // so that a mutated name still gets a value
			if !strings.Contains(names, input.Name) {
				split = append(split, input.Name)
			}
		}
		program, err := expr.Compile(expression, split...)
		if err != nil {
			return
		}
		values := [8]expr.Value{{}, expr.Text(s), expr.Text(u), expr.Int(n), expr.Int(n & 1),
			expr.Float(x), expr.Bytes([]byte(u)), expr.Bool(n > 0)}
		args := make([]expr.Value, len(split))
		for i := range args {
			args[i] = values[choices%8]
			choices /= 8
		}
		evaluator := expr.Evaluator{MaxValueSize: 1 << 16}
		v, err := evaluator.Eval(program, args)
		checkError(t, err)
		if !utf8.ValidString(v.String()) || math.IsNaN(v.Float()-v.Float()) {
			t.Fatalf("a malformed value: %q", v)
		}
		_, err = evaluator.Explain(program, args)
		checkError(t, err)
	})
}
