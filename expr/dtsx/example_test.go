package dtsx_test

import (
	"fmt"
	"log"
	"os"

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
