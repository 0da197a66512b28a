package locale

import "github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/collation"

// Collation is the string order of a locale.
type Collation = collation.Order

// Collation returns l's order, building it at first use. Keep it for many comparisons.
func (l *Locale) Collation() *Collation { return collation.For(l.Tag) }
