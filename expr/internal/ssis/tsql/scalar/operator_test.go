package scalar

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
)

func TestJoinHasALimit(t *testing.T) {
	pieces := slices.Repeat([]string{strings.Repeat("x", 1<<20)}, 65)
	_, err := Of(VarChar).join(new(Scratch), pieces...)
	if e, ok := errors.AsType[*syntax.Error](err); !ok || e.Code != syntax.CodeLimit {
		t.Errorf("65 MiB give the error %v", err)
	}
}
