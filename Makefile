# The build needs Go, a C compiler and make. docs/architecture.md says what the other targets need.

VERSION := $(shell sed -n 's/^const version = "\(.*\)"/\1/p' sqliteext/internal/sqlfunc/scalar.go)
SUFFIX  := $(if $(filter windows,$(shell go env GOOS)),dll,$(if $(filter darwin,$(shell go env GOOS)),dylib,so))
LIBRARY := dist/ssis.$(SUFFIX)
# `.load ./dist/ssis` first tries the file of just that name. Linux refuses to load a program that is built with
# -buildmode=exe, and SQLite goes on to ssis.so. macOS may load it, so there it must lie elsewhere.
COMMAND := dist/$(if $(filter dylib,$(SUFFIX)),bin/)ssis$(shell go env GOEXE)
UNDER_TEST := SSIS_EXTENSION=$(CURDIR)/$(LIBRARY) SSIS_COMMAND=$(CURDIR)/$(COMMAND)
NODE_TOOLS := cmd/loadable/.node
FUZZTIME ?= 5m

export CGO_ENABLED = 1

.PHONY: all $(LIBRARY) $(COMMAND) demo test docs lint lint-scripts bench profile fuzz test-memory wheel npm dist test-cross clean

all: $(LIBRARY) $(COMMAND)

$(LIBRARY):
	go build -buildmode=c-shared -o $@ ./cmd/loadable

$(COMMAND):
	go build -buildmode=exe -o $@ ./cmd/ssis

# Some shells, such as the one that comes with macOS, cannot load extensions.
demo: all
	@if sqlite3 -bail :memory: '.load ./dist/ssis' >/dev/null 2>&1; \
	then sqlite3 -bail :memory: '.load ./dist/ssis' '.read docs/samples/demo.sql'; \
	else go run ./docs/samples/demo docs/samples/demo.sql; fi
	@printf '\nssis run tries a package on three files, one of them dirty:\n'
	@$(COMMAND) run docs/samples/run/nightly.dtsx --schema docs/samples/run/tables.sql || test $$? = 1

test: all
	$(UNDER_TEST) go test -count=1 ./...

# Rewrites the function reference, and the output shown under each example.
docs: all
	$(UNDER_TEST) go test -count=1 ./tests -run TestDocs -update

lint:
	go vet ./...
	CGO_ENABLED=0 go vet ./expr/... ./typebridge/...
	golangci-lint run
	cd tests/bench && go vet ./... && golangci-lint run

# Everything that is not Go. .ci/run installs these tools.
lint-scripts:
	flake8 cmd/loadable/python
	mypy --strict --cache-dir /dev/null cmd/loadable/python
	$(NODE_TOOLS)/node_modules/.bin/eslint --config $(NODE_TOOLS)/eslint.config.mjs cmd/loadable/npm
	$(NODE_TOOLS)/node_modules/.bin/tsc --project $(NODE_TOOLS)
	shellcheck .ci/run cmd/loadable/*.sh tests/native/*.sh

bench: $(LIBRARY)
	cd tests/bench && go run .
	go test ./expr -run '^$$' -bench Growth -benchtime 3x -benchmem

# Go uses this profile by itself to decide what to inline. A stale one costs only speed.
profile:
	cd tests/bench && go run -trimpath . -cpuprofile ../../cmd/loadable/default.pgo

fuzz:
	go test ./expr -run '^$$' -fuzz FuzzCompile -fuzztime $(FUZZTIME)
	go test ./expr -run '^$$' -fuzz FuzzEval -fuzztime $(FUZZTIME)
	go test ./typebridge -run '^$$' -fuzz FuzzReadText -fuzztime $(FUZZTIME)
	go test ./expr/dtsx -run '^$$' -fuzz FuzzRead -fuzztime $(FUZZTIME)
	go test ./expr/internal/ssis/component -run '^$$' -fuzz FuzzFlow -fuzztime $(FUZZTIME) -fuzzminimizetime 0
	go test ./expr/internal/file/records -run '^$$' -fuzz FuzzReader -fuzztime $(FUZZTIME)
	go test ./expr/flatfile -run '^$$' -fuzz FuzzSniff -fuzztime $(FUZZTIME)
	go test ./expr/internal/file/workbook -run '^$$' -fuzz FuzzRead -fuzztime $(FUZZTIME) -fuzzminimizetime 0
	go test ./expr/internal/ssis/control -run '^$$' -fuzz FuzzExecute -fuzztime $(FUZZTIME) -fuzzminimizetime 0
	go test ./expr/internal/ssis/tsql/syntax -run '^$$' -fuzz FuzzParse -fuzztime $(FUZZTIME)
	go test ./expr/internal/ssis/tsql/query -run '^$$' -fuzz FuzzTranslate -fuzztime $(FUZZTIME)
	go test ./expr/internal/ssis/tsql/query -run '^$$' -fuzz FuzzGenerated -fuzztime $(FUZZTIME)

test-memory: all
	$(UNDER_TEST) go test -count=1 -short -race ./...
	GOEXPERIMENT=cgocheck2 go test -count=1 -short ./tests -run 'TestScripts|TestDriver|Flow'
	tests/native/sanitize.sh

# The first two are for this platform. dist cross-compiles, and makes both and an archive for each platform.
wheel npm dist:
	cmd/loadable/package.sh $(VERSION) $@

test-cross: dist
	tests/native/cross.sh $(VERSION)

clean:
	rm -rf dist
