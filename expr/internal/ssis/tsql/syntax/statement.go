package syntax

// Script is a parsed text.
type Script struct {
	Batches    []*Batch // those that have a statement
	Parameters int      // how many question marks it has
}

// Batch is the statements between two lines that say GO.
type Batch struct {
	Pos
	Stmts []Stmt
	// Undeclared has the first use of each @name that the batch uses before, or without, declaring it.
	// Unless the caller supplies them all as named parameters, SQL Server refuses the whole batch with error 137.
	// The parser refuses a procedure that has any, and a variable that is declared twice.
	Undeclared []*Variable
}

// Stmt is a statement.
type Stmt interface {
	Node
	stmt()
}

// The statements that steer a batch.
type (
	// Block is BEGIN ... END.
	Block struct {
		Pos
		Stmts []Stmt
	}

	// If is IF.
	If struct {
		Pos
		Cond Cond
		Then Stmt
		Else Stmt // may be nil
	}

	// While is WHILE.
	While struct {
		Pos
		Cond Cond
		Body Stmt
	}

	// Break is BREAK. The parser allows it only within a While.
	Break struct{ Pos }

	// Continue is CONTINUE. The parser allows it only within a While.
	Continue struct{ Pos }

	// Return is RETURN.
	Return struct {
		Pos
		Value Expr // only in a procedure; may be nil
	}

	// Try is BEGIN TRY ... END TRY BEGIN CATCH ... END CATCH.
	Try struct {
		Pos
		Body, Catch []Stmt
	}

	// Throw is THROW. Without arguments, which the parser allows only within a CATCH, all three are nil.
	Throw struct {
		Pos
		Number, Message, State Expr
	}

	// RaiseError is RAISERROR. Its options NOWAIT and LOG are dropped.
	RaiseError struct {
		Pos
		Message, Severity, State Expr
		Args                     []Expr
	}

	// Print is PRINT.
	Print struct {
		Pos
		Value Expr
	}

	// Declare is DECLARE of variables that hold one value.
	Declare struct {
		Pos
		Variables []VariableDef
	}

	// DeclareTable is DECLARE @name TABLE.
	DeclareTable struct {
		Pos
		Table ObjectName
		TableDef
	}

	// SetVariable is SET @name = Value. The parser turns @a += x into @a = @a + x.
	SetVariable struct {
		Pos
		Target Expr // a *Variable, or a *Parameter for SET ? = x
		Value  Expr
	}

	// SetOption sets NOCOUNT, XACT_ABORT or ANSI_PADDING. Any other option is an Ignored at its usual value,
	// and is refused at another. A SET of several options is parsed as a Block.
	SetOption struct {
		Pos
		Name string // in upper case
		On   bool
	}

	// Use is USE.
	Use struct {
		Pos
		Database Ident
	}

	// Transaction begins, commits or rolls back a transaction. The parser refuses SAVE TRANSACTION.
	Transaction struct {
		Pos
		Verb TransactionVerb
		Name string // may be empty
	}

	// Exec calls a procedure, with or without the word EXEC.
	Exec struct {
		Pos
		Result    Expr // the *Variable or *Parameter that takes the return code; may be nil
		Procedure ObjectName
		Args      []Argument
	}

	// ExecText is EXEC ('text'), or sp_executesql with one argument. The text is a batch of its own.
	ExecText struct {
		Pos
		Batch *Batch // if the text is constant; its nodes have positions within that
		// Parts are otherwise the strings, variables and parameters that make up the text, for ParseBatch.
		Parts   []Expr
		Unicode bool // the text must be, as for sp_executesql
	}

	// Ignored is a statement that changes nothing that a run can see, such as GRANT.
	Ignored struct {
		Pos
		What    string // its first words
		Warning string // if it would have had an effect outside the database
	}

	// Unparsed stands for statements that could not be parsed. Only ParseSchema gives it.
	Unparsed struct {
		Pos
		Err *Error
		// Objects are those that the statements would have made or changed, as far as their words tell.
		// An index or a trigger counts as a change of its table.
		Objects []Object
	}
)

// VariableDef declares a variable.
type VariableDef struct {
	Pos
	Name  string // with its @
	Type  TypeName
	Value Expr // may be nil
}

// TransactionVerb is what a Transaction does.
type TransactionVerb uint8

// The verbs.
const (
	Begin TransactionVerb = iota
	Commit
	Rollback
)

// Argument is an argument of an Exec.
type Argument struct {
	Pos
	Name   string // with its @; empty if it is given by position
	Value  Expr   // a constant, perhaps with a sign, or a *Variable, a *Parameter or a *Default
	Output bool
}

// Object is what an Unparsed would have made or changed.
type Object struct {
	Kind ObjectKind
	Name ObjectName
}

func (*Block) stmt()        {}
func (*If) stmt()           {}
func (*While) stmt()        {}
func (*Break) stmt()        {}
func (*Continue) stmt()     {}
func (*Return) stmt()       {}
func (*Try) stmt()          {}
func (*Throw) stmt()        {}
func (*RaiseError) stmt()   {}
func (*Print) stmt()        {}
func (*Declare) stmt()      {}
func (*DeclareTable) stmt() {}
func (*SetVariable) stmt()  {}
func (*SetOption) stmt()    {}
func (*Use) stmt()          {}
func (*Transaction) stmt()  {}
func (*Exec) stmt()         {}
func (*ExecText) stmt()     {}
func (*Ignored) stmt()      {}
func (*Unparsed) stmt()     {}
