package expr_test

import (
	"encoding/hex"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

// The command line overrides these; -rapid.seed=0 draws a new seed.
func init() {
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.checks", "500")
}

// A case is one line of a file in testdata:
//
//	expression ;; name = value ;; name = value ==> result :: type
//	expression ==> !code part of the message
//
// Values are "text" (quoted as in Go), integers, floats, x'hex' or NULL. A result is spelled as
// Value.String does, with text quoted. Either the result or the type may be left out.
type testCase struct {
	location, expression, want string
	names                      []string
	values                     []expr.Value
}

func readCases(t testing.TB) []testCase {
	files, err := filepath.Glob("testdata/*.txt")
	if err != nil || len(files) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	var cases []testCase
	for _, file := range files {
		content, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for i, line := range strings.Split(string(content), "\n") {
			if line == "" || strings.HasPrefix(line, "# ") {
				continue
			}
			c := testCase{location: fmt.Sprintf("%s:%d", file, i+1)}
			call, want, ok := strings.Cut(line, "==> ")
			if !ok {
				t.Fatalf("%s: no ==>", c.location)
			}
			parts := strings.Split(call, " ;; ")
			c.expression = strings.TrimRight(parts[0], " ")
			c.want = want
			for _, pair := range parts[1:] {
				name, value, _ := strings.Cut(pair, " = ")
				c.names = append(c.names, name)
				c.values = append(c.values, parseValue(t, strings.TrimSpace(value)))
			}
			cases = append(cases, c)
		}
	}
	return cases
}

func parseValue(t testing.TB, s string) expr.Value {
	if text, err := strconv.Unquote(s); err == nil {
		return expr.Text(text)
	}
	if n, err := strconv.ParseInt(s, 10, 64); err == nil {
		return expr.Int(n)
	}
	if f, err := strconv.ParseFloat(s, 64); err == nil {
		return expr.Float(f)
	}
	if b, err := hex.DecodeString(strings.Trim(s, "x'")); err == nil {
		return expr.Bytes(b)
	}
	if s != "NULL" {
		t.Fatalf("cannot read the value %s", s)
	}
	return expr.Value{}
}

func show(v expr.Value) string {
	if v.Kind() == expr.KindText {
		return strconv.Quote(v.String())
	}
	return v.String()
}

func TestCases(t *testing.T) {
	for _, c := range readCases(t) {
		if problem := c.evaluate(); problem != "" {
			t.Errorf("%s: %s\n\t got %s\n\twant %s", c.location, c.expression, problem, c.want)
		}
	}
}

// evaluate returns what the case gave, if that is wrong.
func (c testCase) evaluate() string {
	wantValue, wantType, _ := strings.Cut(c.want, ":: ")
	var v expr.Value
	var typ expr.Type
	program, err := expr.Compile(c.expression, c.names...)
	if err == nil {
		typ, err = program.Type(c.values...)
	}
	if err == nil && wantValue != "" {
		v, err = program.Eval(c.values...)
	}
	if e, failed := errors.AsType[*expr.Error](err); failed {
		code, part, _ := strings.Cut(c.want, " ")
		if code != "!"+string(e.Code) || !strings.Contains(e.Detail(), part) {
			return "!" + string(e.Code) + " " + e.Detail()
		}
		if e.Cure == "" && e.Code != expr.CodeName && e.Code != expr.CodeUsage {
			return "an error without a cure: " + e.Detail()
		}
		return ""
	}
	if wantValue != "" && show(v) != strings.TrimSpace(wantValue) || wantType != "" && typ.String() != wantType {
		return show(v) + " :: " + typ.String()
	}
	return ""
}
