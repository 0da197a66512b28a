package dtsx_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
)

func ExampleRead() {
	content, err := os.ReadFile("../../docs/samples/packages/legacy-stock.dtsx")
	if err != nil {
		log.Fatal(err)
	}
	expressions, err := dtsx.Read(content, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range expressions {
		switch {
		case e.Err != nil:
			fmt.Println(e.Name, "has a", e.Err.Code, "error")
		case e.Warning != "":
			fmt.Println(e.Name+":", e.Warning)
		case !e.Value.IsNull():
			fmt.Println(e.Name, "is", e.Value)
		default:
			fmt.Println(e.Name, "runs as", e.Call)
		}
	}
	// Output:
	// User::Query is SELECT * FROM Stock WHERE Site = 'North'
	// Label: the result (DT_WSTR,39) can be wider than its column (DT_WSTR,20)
	// Reorder has a type error
	// InStock runs as ssis_eval('OnHand > 0', '(DT_I4) OnHand', `OnHand`)
}

// customers is a dtsx.Table of rows in memory.
type customers struct {
	rows [][]string
	read int64
}

func (*customers) Columns() []string { return []string{"Code", "Country"} }

func (*customers) Close() {}

func (c *customers) Next(columns []int, cells []expr.Value) (int64, error) {
	if c.read == int64(len(c.rows)) {
		return 0, io.EOF
	}
	for i, column := range columns {
		cells[i] = expr.Text(c.rows[c.read][column])
	}
	c.read++
	return c.read, nil
}

func ExampleOpen() {
	p, err := dtsx.Open(os.DirFS("../../docs/samples/flows"), "import-orders.dtsx", dtsx.Settings{
		Tables: map[string]func() (dtsx.Table, error){
			"Find customer": func() (dtsx.Table, error) {
				return &customers{rows: [][]string{{"ASHBY", "GB"}, {"COBALT", "NL"}}}, nil
			},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	counts, err := p.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, count := range counts {
		if count.Output == "" {
			fmt.Printf("%s gets %d, and fails at %d\n", count.Component, count.Rows, count.Failed)
		}
	}
	// Output:
	// Review table gets 1, and fails at 0
	// Orders table gets 2, and fails at 0
	// Unknown customers gets 3, and fails at 0
}
