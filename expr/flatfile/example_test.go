package flatfile_test

import (
	"fmt"
	"log"
	"testing/fstest"

	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

func Example() {
	files := fstest.MapFS{"orders.csv": {Data: []byte("Orders in March\n\nItem;Price\nDesk;1.250\nLamp;19,99\n")}}
	var options flatfile.Options
	options.Declare("price", typebridge.Declared("MONEY"))
	file, err := flatfile.Open(files, "orders.csv", options)
	if err != nil {
		log.Fatal(err)
	}
	reader, err := file.NewReader()
	if err != nil {
		log.Fatal(err)
	}
	defer reader.Close()

	var batch flatfile.Batch
	var converter flatfile.Converter
	for err == nil {
		err = reader.Read(&batch)
		for row := range batch.Len() {
			item, _ := batch.Cell(row, 0)
			price, misfit := converter.Value(&batch, row, 1)
			fmt.Println(batch.Line(row), item, price, misfit)
		}
	}
	fmt.Println(err)
	// Output:
	// 4 Desk 1250.0000 <nil>
	// 5 Lamp 19.9900 <nil>
	// EOF
}
