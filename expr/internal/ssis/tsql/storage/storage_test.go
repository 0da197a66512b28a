//go:build cgo

package storage_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/privatetest"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
	"github.com/sqlite-ssis/sqlite-ssis/expr/privatedb"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

func never() error { return nil }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// rowOf returns a row with every storage class, which is large enough that a few fill a block.
func rowOf(n int64) []storage.Cell {
	return []storage.Cell{
		typebridge.IntegerCell(n), typebridge.RealCell(float64(n) / 3), {},
		typebridge.TextCell(strings.Repeat(fmt.Sprint(n), 2000)), typebridge.BlobCell([]byte{0, byte(n)}),
	}
}

func expectRows(t *testing.T, cursor *storage.Cursor, want []int64) {
	t.Helper()
	var got []int64
	check(t, cursor.Each(func(row []storage.Cell) error {
		if !slices.Equal(row, rowOf(row[0].Integer())) {
			t.Fatalf("row %d has changed", row[0].Integer())
		}
		got = append(got, row[0].Integer())
		return nil
	}))
	if !slices.Equal(got, want) {
		t.Fatalf("got  %v\nwant %v", got, want)
	}
}

// A Heap behaves as a slice does, however its rows are stored and in whatever order its savepoints end.
func TestHeapIsLikeSlice(t *testing.T) {
	type savepoint struct {
		*storage.Savepoint
		rows []int64
	}
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		db, err := storage.Open(privatetest.Open(t), never)
		check(t, err)
		heap := db.NewHeap(make([]string, len(rowOf(0))))
		var rows []int64
		var open []savepoint
		for range 150 {
			switch choice := random.IntN(12); {
			case choice < 4:
				for range random.IntN(12) {
					rows = append(slices.Clip(rows), random.Int64N(1000)-500)
					check(t, heap.Append(rowOf(rows[len(rows)-1])))
				}
			case choice == 4:
				check(t, heap.Index(storage.ColumnName(0)))
			case choice == 5 && len(rows) > 0:
				check(t, heap.Delete([]storage.Cell{typebridge.IntegerCell(heap.LastRowid())}))
				rows = rows[:len(rows)-1]
			case choice == 6:
				check(t, []func() error{heap.Clear, heap.Drop}[random.IntN(2)]())
				rows = nil
			case choice < 9 || len(open) == 0:
				open = append(open, savepoint{db.Begin(), rows})
			case choice < 11:
				i := random.IntN(len(open))
				check(t, open[i].Keep())
				open = slices.Delete(open, i, i+1)
			default:
				i := random.IntN(len(open))
				check(t, open[i].Undo())
				rows = open[i].rows
				open = slices.Delete(open, i, i+1)
				for j := range open[i:] {
					open[i+j].rows = rows
				}
			}
			expectRows(t, heap.Scan(), rows)
			if heap.Len() != int64(len(rows)) {
				t.Fatalf("seed %d: Len is %d, not %d", seed, heap.Len(), len(rows))
			}
		}
	}
}

func TestSpoolOutgrowsMemory(t *testing.T) {
	connections := 0
	spooler := storage.NewSpooler(func() (privatedb.Conn, error) {
		connections++
		return privatetest.Open(t), nil
	}, never)
	defer spooler.Close()
	spool := spooler.New(len(rowOf(0)))
	var rows []int64
	for n := range int64(2000) {
		rows = append(rows, n)
		check(t, spool.Append(rowOf(n)))
	}
	expectRows(t, spool.Scan(), rows)
	expectRows(t, spool.Scan(), rows)
	if connections != 1 {
		t.Errorf("it connected %d times", connections)
	}
}
