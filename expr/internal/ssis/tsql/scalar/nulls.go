package scalar

import "strings"

func bindIsNull(b *binding) Expr {
	t := b.args[0].Type
	if t.Kind == Null {
		t = b.args[1].Type.Concrete()
	}
	return b.firstPresent(t)
}

func bindCoalesce(b *binding) Expr {
	t, err := CommonOf(b.args...)
	b.fail(err)
	if t.Kind == Null {
		b.fail(refuse(4127, "COALESCE needs an argument other than NULL"))
	}
	return b.firstPresent(t)
}

// firstPresent returns the first argument that is not NULL. SQLite picks it, and computes none after it.
func (b *binding) firstPresent(t Type) Expr {
	var candidates []Expr
	for i := range b.args {
		b.as(i, t)
	}
	for _, arg := range b.args {
		c, known := arg.Constant()
		if known && isNull(c) {
			continue
		}
		candidates = append(candidates, arg)
		if known {
			break
		}
	}
	switch len(candidates) {
	case 0:
		return Constant(Cell{}, t)
	case 1:
		return candidates[0]
	}
	sql := make([]string, len(candidates))
	for i, candidate := range candidates {
		sql[i] = candidate.SQL()
	}
	return Raw("coalesce("+strings.Join(sql, ", ")+")", t)
}

func bindNullIf(b *binding) Expr {
	if b.args[0].Type.Kind == Null {
		b.fail(refuse(4151, "the first argument of NULLIF must not be NULL"))
	}
	t, conversions, err := comparison(b.args)
	b.fail(err)
	b.seesNulls = true
	b.variant = t.String()
	return b.gives(b.args[0].Type, func(s *Scratch, args []Cell) (Cell, error) {
		if isNull(args[0]) || isNull(args[1]) {
			return args[0], nil
		}
		compared := [...]Cell{args[0], args[1]}
		for i, c := range conversions {
			if c.convert == nil {
				continue
			}
			var err error
			compared[i], err = c.convert(s, args[i])
			if err != nil {
				return Cell{}, err
			}
		}
		if Compare(t, compared[0], compared[1]) == 0 {
			return Cell{}, nil
		}
		return args[0], nil
	})
}
