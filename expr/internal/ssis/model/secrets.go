package model

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// hideSecrets marks all that is computed from a sensitive parameter, and drops what the package saved of it.
// The audit never evaluates a marked formula, so no value and no error message can give a secret away.
func hideSecrets(formulas []*Formula) {
	readers := map[*Input][]*Formula{}
	var pending []*Formula
	for _, f := range formulas {
		for _, in := range f.Inputs {
			readers[in] = append(readers[in], f)
			f.Sensitive = f.Sensitive || in.Sensitive
		}
		if f.Sensitive {
			pending = append(pending, f)
		}
	}
	owners := map[*pkgxml.Element]bool{}
	for i := 0; i < len(pending); i++ {
		f := pending[i]
		f.StoredValue = expr.Value{}
		owners[f.sets.owner] = true
		if f.Defines == nil || f.Defines.given {
			continue
		}
		f.Defines.forget()
		if own := f.Defines.assigned; own != nil {
			own.forget()
		}
		for _, reader := range readers[f.Defines] {
			if !reader.Sensitive {
				pending = append(pending, reader)
				reader.Sensitive = true
			}
		}
	}
	// One property can hold another, as a ConnectionString holds the UserName.
	for _, f := range formulas {
		if f.sets.owner != nil && owners[f.sets.owner] {
			f.StoredValue = expr.Value{}
		}
	}
}
