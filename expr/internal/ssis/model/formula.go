package model

import (
	"slices"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/check"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/eval"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// Role is what a formula is for. It has the values of dtsx.Kind.
type Role string

// The roles.
const (
	DerivedRole    Role = "derived"
	SplitRole      Role = "split"
	VariableRole   Role = "variable"
	PropertyRole   Role = "property"
	ConstraintRole Role = "constraint"
	TaskRole       Role = "task"
	LoopRole       Role = "loop"
)

// Formula is an expression in its place.
type Formula struct {
	Place  *Place
	Role   Role
	Name   string
	Source string   // as the designer shows it
	Text   string   // what is compiled: Source, with the left side of an assignment blanked out
	Inputs []*Input // each once, in the order of first use

	Defines     *Input     // the variable that it is the expression of
	Assigns     *Input     // the variable that a task or a loop sets with it
	StoredType  expr.Type  // of the column or variable that takes its value
	StoredValue expr.Value // the text that the designer saved
	StaleText   string     // a FriendlyExpression that computes something else

	Condition bool // whether it must be Boolean
	Unused    bool // whether SSIS keeps it without ever running it
	Sensitive bool // whether it may depend on a secret
	Cyclic    bool
	// ReadsItself says that the expression of a variable names that variable, and so reads the value last assigned to it.
	ReadsItself bool

	// Type is zero if it does not compile or is not known, and Value is NULL unless every input is Known.
	Compiles bool
	Type     expr.Type
	Value    expr.Value
	Err      *expr.Error

	references []*Input // with repeats
	inputNamed map[syntax.Name]*Input
	sets       savedProperty // for a property expression
	program    *expr.Program
	declared   []expr.Type // the types of the inputs when program was compiled
	compileErr *expr.Error
	compiled   bool
}

// Input is a column, a variable or a parameter.
type Input struct {
	Name    syntax.Name
	Lineage string // of a column
	Type    expr.Type
	Value   expr.Value
	Known   bool   // whether Value holds, even if that is NULL
	Warning string // what its readers are warned of, worded to follow its name

	Sensitive   bool
	Placeholder bool // whether Value stands in for what only a real run has, such as the machine's name

	// IsObject marks a variable of the type Object, and Recordset is the rows that a task has put in it.
	IsObject  bool
	Recordset *Recordset

	id          string // its DTSID, in upper case
	readOnly    bool
	computedBy  *Formula // the expression that gives a variable its value
	assigned    *Input   // what that expression reads where it names the variable itself
	given       bool     // whether the user has set it
	raisesEvent bool
	provenance  Provenance
	version     int // of the run's variables when it was last computed
}

// Recordset is the rows in a variable.
type Recordset struct {
	Columns []string
	Rows    [][]expr.Value
}

// The warnings that columns and variables share.
const (
	undefined = "is not defined in the package, so its type is unknown"
	untyped   = "has no usable type in the package"
)

// Declaration returns in as package expr takes it.
func (in *Input) Declaration() expr.Input {
	return expr.Input{Name: in.Name.Plain(), Kind: expr.InputKind(in.Name.Kind), Type: in.Type}
}

func (in *Input) String() string { return phrase.Shorten(in.Name.String()) }

// Qualified spells a variable as the designer's lists do: User::Rate.
func Qualified(name syntax.Name) string {
	if name.Namespace == "" {
		return name.Text
	}
	return name.Namespace + "::" + name.Text
}

// HasUntypedInput reports whether the package leaves the type of some input open.
func (f *Formula) HasUntypedInput() bool {
	return slices.ContainsFunc(f.Inputs, func(in *Input) bool { return !IsKnown(in.Type) })
}

// Tree returns the typed tree of a formula that compiles. slotOf gives the Slot for a position in Inputs.
func (f *Formula) Tree(slotOf func(input int) int) (*check.Node, *diag.Error) {
	file, err := syntax.Parse(f.Text)
	if err != nil {
		return nil, err
	}
	slots := make(map[*Input]int, len(f.Inputs))
	for i, in := range f.Inputs {
		slots[in] = slotOf(i)
	}
	checker := check.Checker{Text: f.Text, Fold: eval.Fold, Resolve: func(name syntax.Name) (check.Binding, *diag.Error) {
		in := f.inputNamed[name]
		if in == nil {
			return check.Binding{}, diag.New(diag.Name, diag.ColumnNotFound, "there is no input %s", phrase.Shorten(name.String()))
		}
		t := Inner(in.Type)
		return check.Binding{Slot: slots[in], Type: t, Declared: t.Kind != dt.Null}, nil
	}}
	return checker.Expression(file.Root)
}

// fail keeps the first error.
func (f *Formula) fail(err *expr.Error) {
	if f.Err == nil {
		f.Err = err
	}
}
