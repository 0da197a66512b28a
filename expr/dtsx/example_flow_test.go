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

// textTable is a dtsx.Table whose first row has the names of the columns.
type textTable struct {
	rows [][]string
	at   int
}

func (t *textTable) Columns() []string { return t.rows[0] }

func (t *textTable) Close() {}

func (t *textTable) Next(columns []int, cells []expr.Value) (int64, error) {
	t.at++
	if t.at == len(t.rows) {
		return 0, io.EOF
	}
	for i, column := range columns {
		cells[i] = expr.Text(t.rows[t.at][column])
	}
	return int64(t.at), nil
}

func customers() (dtsx.Table, error) {
	return &textTable{rows: [][]string{{"Code", "Country"}, {"ASHBY", "GB"}, {"BIRCH", "IE"}, {"COBALT", "NL"}}}, nil
}

func ExamplePackage_Rejects() {
	settings := dtsx.Settings{Tables: map[string]func() (dtsx.Table, error){"Find customer": customers}}
	p, err := dtsx.Open(os.DirFS("../../docs/samples/flows"), "import-orders.dtsx", settings)
	if err != nil {
		log.Fatal(err)
	}
	cursor := p.Rejects()
	defer cursor.Close()
	for {
		rejects, err := cursor.Next(context.Background())
		if err != nil {
			fmt.Println(err)
		}
		if len(rejects) == 0 {
			return
		}
		for _, reject := range rejects {
			fmt.Println(reject.File, reject.Row, reject.Action, reject.Err.Code)
		}
	}
	// Output:
	// orders.csv 4 fail conversion
	// orders.csv 5 redirect no_match
	// orders.csv 6 fail null_condition
	// orders.csv 7 ignore truncation
}

// A stand-in does the work of a script, which is never run.
func ExamplePackage_Output() {
	p, err := dtsx.Open(os.DirFS("../../docs/samples/flows"), "score-customers.dtsx", dtsx.Settings{
		Tables:  map[string]func() (dtsx.Table, error){"Customers": customers},
		Instead: map[string]dtsx.StandIn{"Add score": {Set: []dtsx.Assignment{{Name: "Score", Expression: "LEN(Code)"}}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	output, err := p.Output("Add score", "")
	if err != nil {
		log.Fatal(err)
	}
	cursor := output.Rows(false)
	defer cursor.Close()
	rows, err := cursor.Next(context.Background())
	fmt.Println(rows, err)
	// Output:
	// [[ASHBY 5] [BIRCH 5] [COBALT 6]] <nil>
}
