package dtsx_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
)

func openCustomers() (dtsx.Table, error) {
	return &customers{rows: [][]string{{"ASHBY", "GB"}, {"BIRCH", "IE"}, {"COBALT", "NL"}}}, nil
}

func ExamplePackage_Rejects() {
	settings := dtsx.Settings{Tables: map[string]func() (dtsx.Table, error){"Find customer": openCustomers}}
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
		Tables:  map[string]func() (dtsx.Table, error){"Customers": openCustomers},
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
