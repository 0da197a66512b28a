// Package storage keeps the rows of a run in its private SQLite database, and can take changes back.
//
// It knows nothing of T-SQL: a table here is a Heap of rows of cells, without names, types or constraints.
// Everything must be used by the one goroutine that SQLite called in on.
package storage
