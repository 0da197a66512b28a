module github.com/sqlite-ssis/sqlite-ssis/tests/bench

go 1.26.0

require (
	github.com/expr-lang/expr v1.18.1
	github.com/google/cel-go v0.31.0
	github.com/google/pprof v0.0.0-20261118010117-084b33a85f63
	github.com/mattn/go-sqlite3 v1.14.53
	github.com/sqlite-ssis/sqlite-ssis v0.0.0
)

require (
	cel.dev/expr v0.25.1 // indirect
	github.com/antlr4-go/antlr/v4 v4.13.1 // indirect
	github.com/google/uuid v1.6.0 // indirect
	github.com/shopspring/decimal v1.6.0 // indirect
	go.yaml.in/yaml/v3 v3.0.4 // indirect
	golang.org/x/exp v0.0.0-20240823005443-9b4947da3948 // indirect
	golang.org/x/text v0.44.0 // indirect
	google.golang.org/genproto/googleapis/api v0.0.0-20240826202546-f6391c0de4c7 // indirect
	google.golang.org/genproto/googleapis/rpc v0.0.0-20240826202546-f6391c0de4c7 // indirect
	google.golang.org/protobuf v1.36.10 // indirect
)

replace github.com/sqlite-ssis/sqlite-ssis => ../..
