// Package scalar has the types, conversions, operators and functions of T-SQL, as SQL Server 2016 has them in
// us_english with the collation SQL_Latin1_General_CP1_CI_AS.
//
// A value is a [Cell] whose [Type] is known from elsewhere. Each type is stored so that SQLite's own
// comparison, grouping, sorting and indexes are exact:
//
//	bit, integers    INTEGER
//	money            INTEGER, in ten-thousandths
//	decimal          the coefficient: INTEGER up to 18 digits, else a BLOB of 16 bytes that sorts as the number
//	real, float      REAL
//	dates            INTEGER, in the ticks of package calendar; so all date types compare directly
//	time             INTEGER, in ticks since midnight
//	uniqueidentifier BLOB, with its bytes in the order in which SQL Server compares them
//	text             TEXT in the encoding of package wstr, under the type's collation; char and nchar are padded
//	binary           BLOB
//
// A translator builds an [Expr] from the bottom up with the methods of a [Library], which check the types and
// give a piece of SQLite's SQL. A [Conversion] does the same work on a cell in Go.
//
// Errors are those of package syntax, without a position.
package scalar
