package workbook_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/workbook/workbooktest"
)

// withStatedSize returns a workbook whose archive states a size for one part, whatever it holds.
func withStatedSize(t *testing.T, part string, size uint64) []byte {
	original := workbooktest.Bytes(sample)
	reader, err := zip.NewReader(bytes.NewReader(original), int64(len(original)))
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	writer := zip.NewWriter(&file)
	for _, f := range reader.File {
		if f.Name == part {
			f.UncompressedSize64 = size
		}
		if err := writer.Copy(f); err != nil {
			t.Fatal(err)
		}
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestLimits(t *testing.T) {
	for _, part := range []string{sheetPart, stringsPart, mainPart} {
		want := fmt.Sprintf("limit: the part %q of the workbook unpacks to 101 MB, which is past its limit of 100 MB", part)
		expect(t, part, cells(inMemory(withStatedSize(t, part, 101<<20)), ""), want)
		expect(t, part, cells(inMemory(withStatedSize(t, part, 10)), ""), "input: the workbook is damaged")
	}
	long := withRows(inline(strings.Repeat("a", 5<<20)))
	expect(t, "a long cell", cellsOfParts(long, ""), "limit: a cell or a tag of the workbook is longer than the limit of 4 MB")
}

func remark(n int) string {
	return fmt.Sprintf("Order %d was packed, checked and sent to its customer", n)
}

func liveBytes() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

// heldAfter reads a sheet whose rows have the remarks of these numbers, and returns the bytes that the reader holds.
func heldAfter(t *testing.T, numbers []int) int {
	sheet := workbooktest.Sheet{Name: "S"}
	for _, n := range numbers {
		sheet.Rows = append(sheet.Rows, []any{remark(n)})
	}
	file := inMemory(workbooktest.Bytes(sheet))
	before := liveBytes()
	rows, err := openRows(file, "S")
	if err != nil {
		t.Fatal(err)
	}
	for _, n := range numbers {
		if !rows.Next() || rows.Cells()[0].Text != remark(n) {
			t.Fatalf("row %d is %v, %v; want %s", rows.Number(), rows.Cells(), rows.Err(), remark(n))
		}
	}
	held := liveBytes() - before
	if rows.Next() || rows.Err() != nil {
		t.Fatal("the rows go on", rows.Err())
	}
	return held
}

func upTo(count int) []int {
	numbers := make([]int, count)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

func TestMemoryGrowsSlowly(t *testing.T) {
	few, many := heldAfter(t, upTo(25_000)), heldAfter(t, upTo(250_000))
	if many > 2*few {
		t.Errorf("ten times the strings take %d bytes instead of %d", many, few)
	}
}

func TestStringsAreFoundAgainOncePacked(t *testing.T) {
	const count, stride = 30_000, 7919
	numbers := upTo(count)
	for i := range 1000 {
		numbers = append(numbers, i*stride%count)
	}
	heldAfter(t, numbers)
}
