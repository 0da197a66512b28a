package flow

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

// The size of a file's buffer decides where its batches end, which must not show in any result.
func TestBatchSizeChangesNothing(t *testing.T) {
	sample, err := os.ReadFile("../../../../docs/samples/flows/import-orders.dtsx")
	if err != nil {
		t.Fatal(err)
	}
	random, content := rand.New(rand.NewPCG(1, 2)), "Id,Customer,Product,Qty,Price,Ordered\r\n"
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for id := range 2000 {
		content += fmt.Sprintf("%d,%s,%s,%s,1.25,2024-03-01\r\n", id, pick("ASHBY", "BIRCH", "much too long"),
			pick("Anvil", "\"two\r\nlines\"", `"a ""b"", c"`, "caf\xE9", "", `"a"b`), pick("1", "20", "", "two"))
	}
	files := fstest.MapFS{"p.dtsx": {Data: sample}, "orders.csv": {Data: []byte(content)}}
	var first string
	for _, size := range []int{0, 64, 97, 1000, 4096} {
		p, err := Open(files, "p.dtsx", Settings{})
		if err != nil {
			t.Fatal(err)
		}
		p.bufferSize = size
		output, err := p.Output("Read orders", "")
		if err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		cursor := output.Rows(true)
		for rows, _ := cursor.Next(t.Context()); len(rows) > 0; rows, _ = cursor.Next(t.Context()) {
			for _, row := range rows {
				fmt.Fprintln(&got, row)
			}
		}
		cursor.Close()
		counts, err := p.Run(t.Context())
		if err != nil || counts[0].Rows == 0 || counts[0].Failed == 0 {
			t.Fatal(counts, err)
		}
		fmt.Fprint(&got, counts[0].Rows, counts[0].Failed, counts[0].Err)
		if first = cmp.Or(first, got.String()); got.String() != first {
			t.Errorf("a buffer of %d bytes gives other results", size)
		}
	}
}
