package dtsx_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
)

func FuzzRead(f *testing.F) {
	project := []byte(projectWith("p", 18, "a", "1"))
	for _, seed := range []string{
		sample(f, "load-orders.dtsx"),
		sample(f, "legacy-stock.dtsx"),
		pkgIn(1031, chain(2, "$ + @v0"), task("@v0 := @[$Project::p]"), constraint("@LocaleID > 1", "DTS:EvalOp", "1")),
		pkg(flow(source("A", "1", "Id"), source("B", "b.Columns[Id]", "Id"), derive(reads("1"), "[ABS](#1) + #{b.Columns[Id]}", "ABS(A.Id) + B.Id"))),
		`<?xml version="1.0" encoding="windows-1252"?>` + pkg(connection(property("RowDelimiter", `"a"`), "DTS:RowDelimiter", "_x000A_")),
	} {
		f.Add([]byte(seed), project)
	}
	f.Fuzz(func(t *testing.T, content, projectParams []byte) {
		expressions, err := dtsx.Read(content, projectParams)
		if e, ok := errors.AsType[*expr.Error](err); err != nil && (!ok || e.Code != expr.CodeUsage && e.Code != expr.CodeLimit) {
			t.Fatalf("Read failed with %v", err)
		}
		for _, e := range expressions {
			if e.Call == "" && e.Err == nil && e.Warning == "" {
				t.Errorf("%q has no call, and nothing says why", e.Source)
			}
			if e.Call != "" && !isOneCall(e.Call) {
				t.Errorf("text escapes its quotes in %s", e.Call)
			}
		}
	})
}

// isOneCall reports whether sql has nothing outside its quotes but ssis_eval and literals.
func isOneCall(sql string) bool {
	rest, ok := strings.CutPrefix(strings.ReplaceAll(sql, "'||char(0)||'", ""), "ssis_eval(")
	for ok && rest != ")" {
		rest = strings.TrimLeft(rest, ", 0123456789.e+-NUL")
		if rest == "" || !strings.ContainsAny(rest[:1], "'`") {
			return rest == ")"
		}
		_, rest, ok = strings.Cut(rest[1:], rest[:1])
	}
	return ok
}
