// Package model is a package as typed objects: its expressions, bound to their inputs and evaluated
// as far as the package allows, its tasks and containers, and its data flows. The audit and all runs stand on it.
package model

import (
	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/pkgxml"
)

// Package is what a .dtsx file holds.
type Package struct {
	Formulas []*Formula // in document order
	Flows    []*Flow
	Root     *Executable
	// Configurations counts those that the package would read when it starts. We read none.
	Configurations int

	calculator *calculator
	loader     *loader
}

// Files is the content of a package, and of the files of its project.
type Files struct {
	Package     []byte
	Parameters  []byte   // Project.params, or nil
	Connections [][]byte // the .conmgr files
}

// project is Files as XML.
type project struct {
	root, parameters *pkgxml.Element
	connections      []*pkgxml.Element
	size             int
}

func (files Files) parse() (*project, *expr.Error) {
	p := &project{size: len(files.Package) + len(files.Parameters)}
	var err *expr.Error
	p.root, err = pkgxml.Package.Parse(files.Package)
	if err != nil {
		return nil, err
	}
	if files.Parameters != nil {
		p.parameters, err = pkgxml.Parameters.Parse(files.Parameters)
		if err != nil {
			return nil, err
		}
	}
	for _, content := range files.Connections {
		// A broken one may be another package's. If this one needs it, the component says that it is missing.
		if connection, err := pkgxml.Connection.Parse(content); err == nil {
			p.connections = append(p.connections, connection)
			p.size += len(content)
		}
	}
	return p, nil
}

// Load returns a package as the designer shows it, with the values that it saved.
func Load(files Files) (*Package, *expr.Error) {
	p, err := files.parse()
	if err != nil {
		return nil, err
	}
	return newLoader(p, nil, Call{}).load()
}

// Fits reports whether a value can be assigned to a variable of that type.
func (p *Package) Fits(v expr.Value, to expr.Type, at *Place) bool {
	_, err := p.calculator.cast(v, to, at.LocaleID)
	return err == nil
}
