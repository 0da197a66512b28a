// Package syntax parses the subset of T-SQL that a run can execute, and has the error type of the whole layer.
//
// The parser is strict: it accounts for every token. It cannot tell wrong SQL from SQL that it lacks,
// so what it cannot parse is unsupported, unless it knows the error that SQL Server would raise.
package syntax
