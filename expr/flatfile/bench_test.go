package flatfile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/flatfile"
)

func BenchmarkOpen(b *testing.B) {
	var text strings.Builder
	text.WriteString("Id,Name,Qty,Price,Ordered,Sku\n")
	for i := range 20_000 {
		fmt.Fprintf(&text, "%d,\"Ann Lee %d\",%d,%d.25,2024-03-%02d 10:00:00,AB-%[1]d\n", i, i%97, i%23, i%900, 1+i%28)
	}
	files := holding(text.String())
	for b.Loop() {
		if _, err := flatfile.Open(files, path, flatfile.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
