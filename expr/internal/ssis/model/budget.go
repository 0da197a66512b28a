package model

import (
	"fmt"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

const (
	baseBudget    = 64 << 20
	budgetPerByte = 16
)

// budget bounds the text that loading handles. A package writes a name or a value once and can
// use it any number of times, so without a bound a small file could cost any amount of memory.
type budget struct{ limit, spent int64 }

func newBudget(fileSize int) *budget {
	return &budget{limit: baseBudget + budgetPerByte*int64(fileSize)}
}

// spend counts size bytes, and reports whether they may be used.
func (b *budget) spend(size int) bool {
	b.spent += int64(size)
	return !b.exhausted()
}

func (b *budget) exhausted() bool { return b.spent > b.limit }

func (b *budget) limitError() *expr.Error {
	return &expr.Error{
		Code:    expr.CodeLimit,
		Message: fmt.Sprintf("the package's names and values add up to more than the limit of %d bytes", b.limit),
		Cure:    "Look for variables that repeat each other's text",
	}
}
