package flow

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// directory finds things by the names that a user writes for them.
type directory[T comparable] struct {
	names  []string
	things []T
}

func (d *directory[T]) add(thing T, names ...string) {
	for _, name := range names {
		d.names, d.things = append(d.names, name), append(d.things, thing)
	}
}

// match returns all that have exactly that name, or else all that have it but for letter case and spaces around it.
func (d *directory[T]) match(name string) []T {
	var exact, loose []T
	for i, known := range d.names {
		if known == name {
			exact = append(exact, d.things[i])
		} else if strings.EqualFold(strings.TrimSpace(known), strings.TrimSpace(name)) {
			loose = append(loose, d.things[i])
		}
	}
	if exact == nil {
		exact = loose
	}
	return slices.Compact(exact)
}

// find is match, with an error if there is none.
func (d *directory[T]) find(what, name string) ([]T, *expr.Error) {
	if found := d.match(name); found != nil {
		return found, nil
	}
	return nil, newError(expr.CodeUsage, d.suggest(name), "there is no %s named %s", what, quote(name))
}

// suggest returns the nearest name, or else lists some.
func (d *directory[T]) suggest(name string) string {
	const listed = 8
	if nearest := phrase.Nearest(name, d.names); nearest != "" {
		return "Did you mean " + quote(nearest) + "?"
	}
	var some []string
	for i, known := range d.names {
		if i == 0 || d.things[i] != d.things[i-1] {
			some = append(some, quote(known))
		}
	}
	switch {
	case len(some) == 0:
		return "There is none at all"
	case len(some) > listed:
		some = append(some[:listed], "…")
	}
	return "The names are " + strings.Join(some, ", ")
}

// quote shows a name as it is, backslashes too, so that it can be copied.
func quote(name string) string {
	const width = 120
	return `"` + phrase.Fit(name, width) + `"`
}

func newError(code expr.Code, cure, format string, args ...any) *expr.Error {
	return &expr.Error{Code: code, Message: fmt.Sprintf(format, args...), Cure: cure}
}
