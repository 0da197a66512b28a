module github.com/sqlite-ssis/sqlite-ssis

go 1.26.0

require (
	github.com/google/uuid v1.6.0
	github.com/mattn/go-sqlite3 v1.14.53
	github.com/shopspring/decimal v1.6.0
	golang.org/x/text v0.44.0
	pgregory.net/rapid v1.3.0
)
