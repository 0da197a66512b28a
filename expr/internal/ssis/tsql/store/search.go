package store

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/catalog"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/query"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/storage"
)

// The indexes that a package declares are not built. One is made once a table has been searched in the same way so
// often that scanning it has cost as much.
const (
	searchesBeforeIndex = 16
	rowsBeforeIndex     = 32
)

// search is a way in which a statement looks for rows.
type search struct {
	heap       *storage.Heap
	terms      string // of the index that would help
	correlated bool
}

// indexTerm returns what an index on a column needs, for comparisons in a collation.
func indexTerm(t *catalog.Table, column int, collation string) string {
	if collation == "" || collation == t.Columns[column].Type.Collation() {
		return storage.ColumnName(column)
	}
	return storage.ColumnName(column) + " COLLATE " + collation
}

// searchesOf returns a search for each key, and for all those of a table together. Without that one, SQLite might
// take the index of a column that has few values.
func searchesOf(keys []query.Key) []search {
	var searches, joint []search
	for _, key := range keys {
		t := tableOf(key.Table)
		if t == nil || t.Columns[key.Column].Computed != nil {
			continue
		}
		single := search{t.Heap, indexTerm(t, key.Column, key.Collation), key.Correlated}
		if slices.Contains(searches, single) {
			continue
		}
		searches = append(searches, single)
		if i := slices.IndexFunc(joint, func(s search) bool { return s.heap == t.Heap }); i >= 0 {
			joint[i].terms += ", " + single.terms
			joint[i].correlated = joint[i].correlated || single.correlated
		} else {
			joint = append(joint, single)
		}
	}
	return append(searches, slices.DeleteFunc(joint, func(s search) bool { return !strings.Contains(s.terms, ",") })...)
}

func (d *Database) indexSearches(searches []search) error {
	for _, s := range searches {
		if s.heap.Len() < rowsBeforeIndex {
			continue
		}
		d.searches[s]++
		if s.correlated || d.searches[s] >= searchesBeforeIndex {
			if err := s.heap.Index(s.terms); err != nil {
				return err
			}
		}
	}
	return nil
}
