package expr_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

func Example() {
	program, err := expr.Compile(`Price < 350.00 ? Price * .2 : Price * .1`, "(DT_CY) Price")
	if err != nil {
		log.Fatal(err)
	}
	discount, err := program.Eval(expr.Text("$1,199.90"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(discount.Decimal(), discount.Type())
	// Output: 119.99 DT_NUMERIC,21,5
}

func ExampleEvaluator() {
	program, err := expr.Compile(`UPPER(LEFT(Name, 3))`, "Name")
	if err != nil {
		log.Fatal(err)
	}
	var evaluator expr.Evaluator
	row := make([]expr.Value, 1)
	for _, name := range []string{"anvil", "éclair"} {
		row[0] = expr.Text(name)
		fmt.Println(evaluator.Eval(program, row))
	}
	// Output:
	// ANV <nil>
	// ÉCL <nil>
}

func ExampleError() {
	_, err := expr.Compile(`Qty > 0 AND Qty < 100`, "Qty")
	var e *expr.Error
	if errors.As(err, &e) {
		fmt.Println(e.Code, e.Column, e.Cure)
	}
	// Output: syntax 9 Write &&
}

func ExampleInputs() {
	fmt.Println(expr.Inputs(`[List Price] * @[User::Rate] > #12`))
	// Output: [List Price @[User::Rate] #12] <nil>
}

func ExampleProgram_Explain() {
	program, err := expr.Compile(`Qty * 2 > 10`, "(DT_I4) Qty")
	if err != nil {
		log.Fatal(err)
	}
	drawing, _ := program.Explain(expr.Value{})
	fmt.Println(drawing)
	// Output:
	// Qty * 2 > 10  DT_BOOL  NULL
	// ├─ Qty * 2    DT_I4    NULL
	// │  ├─ Qty     DT_I4    NULL  <- NULL begins here
	// │  └─ 2       DT_I4    2
	// └─ 10         DT_I4    10
}

func ExampleReader() {
	date, _ := expr.ParseType("DT_DBDATE")
	reader := expr.NewReader(date)
	for _, text := range []string{"March 4, 2019", " ", "2019-02-30"} {
		fmt.Println(reader.Try(expr.Text(text)))
	}
	// Output:
	// 2019-03-04 true
	// NULL true
	// NULL false
}
