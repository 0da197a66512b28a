package inputs

import (
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Directory finds things by the names that a user writes for them.
type Directory[T comparable] struct {
	names  []string
	things []T
}

// Add gives a thing some names.
func (d *Directory[T]) Add(thing T, names ...string) {
	for _, name := range names {
		d.names = append(d.names, name)
		d.things = append(d.things, thing)
	}
}

// match returns all that have exactly that name, or else all that have it but for letter case and spaces around it.
func (d *Directory[T]) match(name string) []T {
	var exact, loose []T
	for i, known := range d.names {
		if known == name {
			exact = append(exact, d.things[i])
		} else if isLooselyNamed(known, name) {
			loose = append(loose, d.things[i])
		}
	}
	if exact == nil {
		exact = loose
	}
	return slices.Compact(exact)
}

// Find is match, with an error if there is none.
func (d *Directory[T]) Find(what, name string) ([]T, error) {
	if found := d.match(name); found != nil {
		return found, nil
	}
	return nil, external.Errorf(expr.CodeUsage, d.suggest(name), "there is no %s named %s", what, quote(name))
}

// suggest returns the nearest name, or else lists some.
func (d *Directory[T]) suggest(name string) string {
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

func quote(name string) string { return external.Quote(name) }

func isLooselyNamed(a, b string) bool {
	return strings.EqualFold(strings.TrimSpace(a), strings.TrimSpace(b))
}
