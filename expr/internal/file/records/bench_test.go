package records

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
)

func BenchmarkRead(b *testing.B) {
	const plain = "%d,%d.25,Anna,AB-%[2]d,2020-01-02 03:04:05\r\n"
	for _, c := range []struct {
		name, format string
		layout       Layout
	}{
		{"plain", plain, csvLayout(5)},
		{"qualified", "%d,%d.25,\"Smith, Anna\",AB-%[2]d,\"2020-01-02 03:04:05\"\r\n", csvLayout(5)},
		{"doubled", "%d,%d.25,\"a \"\"b\"\"\",AB-%[2]d,2020-01-02 03:04:05\r\n", csvLayout(5)},
		{"accents", "%d,%d.25,Zoë,AB-%[2]d,2020-01-02 03:04:05\r\n", csvLayout(5)},
		{"1252", "%d,%d.25,Zoë,AB-%[2]d,2020-01-02 03:04:05\r\n", csvLayout(5, in(1252))},
		{"UTF-16", plain, csvLayout(5, in(UTF16LE))},
		{"long delimiter", strings.ReplaceAll(plain, ",", "~|~"), csvLayout(0, of(Delimited(5, "~|~", LineEnd)...))},
		{"fixed", "%8d%12dAnna\r\n", csvLayout(0, of(Column{Width: 8}, Column{Width: 12}, Column{Delimiter: LineEnd}))},
	} {
		b.Run(c.name, func(b *testing.B) {
			var text strings.Builder
			for i := range 100_000 {
				fmt.Fprintf(&text, c.format, i%23, i*7919%100_000)
			}
			file := encode(text.String(), c.layout.CodePage)
			b.SetBytes(int64(len(file)))
			b.ReportAllocs()
			var batch Batch
			for b.Loop() {
				r := newReader(b, strings.NewReader(file), c.layout, 0)
				var err error
				for err == nil {
					err = r.Read(&batch)
				}
				if !errors.Is(err, io.EOF) {
					b.Fatal(err)
				}
			}
		})
	}
}
