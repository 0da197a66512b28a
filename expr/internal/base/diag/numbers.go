package diag

// Number is the number and name under which SSIS logs an error. People search by them.
type Number struct {
	Value uint32
	Name  string
}

// None marks an error that SSIS has no number for.
var None Number

const prefix = "DTS_E_EXPREVAL"

// The errors of the SSIS evaluator that have a counterpart here.
var (
	TruncationAsError    = Number{0xC001700E, prefix + "TRUNCATIONASERROR"}
	DivByZero            = Number{0xC004707B, prefix + "DIVBYZERO"}
	LiteralOverflow      = Number{0xC004707C, prefix + "LITERALOVERFLOW"}
	NumericOverflow      = Number{0xC004707D, prefix + "BINARYOPNUMERICOVERFLOW"}
	BinaryOverflow       = Number{0xC004707E, prefix + "BINARYOPOVERFLOW"}
	FunctionOverflow     = Number{0xC004707F, prefix + "FUNCTIONOVERFLOW"}
	BinaryMismatch       = Number{0xC0047080, prefix + "BINARYTYPEMISMATCH"}
	BinaryUnsupported    = Number{0xC0047081, prefix + "UNSUPPORTEDBINARYTYPE"}
	SignMismatch         = Number{0xC0047082, prefix + "BINARYSIGNMISMATCH"}
	UnaryUnsupported     = Number{0xC0047086, prefix + "UNSUPPORTEDUNNARYTYPE"}
	ParameterMismatch    = Number{0xC0047089, prefix + "PARAMTYPEMISMATCH"}
	UnknownFunction      = Number{0xC004708A, prefix + "INVALIDFUNCTION"}
	SubstringLength      = Number{0xC004708B, prefix + "FNSUBSTRINGINVALIDLENGTH"}
	SubstringStart       = Number{0xC004708C, prefix + "FNSUBSTRINGINVALIDSTARTINDEX"}
	UnknownDatePart      = Number{0xC004708F, prefix + "INVALIDDATEPART"}
	CastParameter        = Number{0xC0047093, prefix + "INVALIDCASTPARAM"}
	IllegalCast          = Number{0xC0047095, prefix + "INVALIDCAST"}
	InvalidToken         = Number{0xC0047096, prefix + "INVALIDTOKEN"}
	EmptyExpression      = Number{0xC004709A, prefix + "EXPRESSIONEMPTY"}
	ConditionType        = Number{0xC004709E, prefix + "CONDITIONALOPINVALIDCONDITIONTYPE"}
	BranchMismatch       = Number{0xC004709F, prefix + "CONDITIONALOPTYPEMISMATCH"}
	ColumnNotFound       = Number{0xC00470A2, prefix + "INPUTCOLUMNNAMENOTFOUND"}
	LineageNotFound      = Number{0xC00470A3, prefix + "INPUTCOLUMNIDNOTFOUND"}
	VariableNotFound     = Number{0xC00470A6, prefix + "VARIABLENOTFOUND"}
	UnfinishedToken      = Number{0xC00470A7, prefix + "INVALIDTOKENSTATE"}
	CastCodePage         = Number{0xC00470AA, prefix + "INVALIDCASTCODEPAGE"}
	CastPrecision        = Number{0xC00470AB, prefix + "INVALIDCASTPRECISION"}
	CastScale            = Number{0xC00470AC, prefix + "INVALIDCASTSCALE"}
	BranchCodePage       = Number{0xC00470AF, prefix + "CONDITIONALOPCODEPAGEMISMATCH"}
	HexEscape            = Number{0xC00470B7, prefix + "ILLEGALHEXESCAPEINSTRINGLITERAL"}
	Escape               = Number{0xC00470B8, prefix + "ILLEGALESCAPEINSTRINGLITERAL"}
	UnsupportedType      = Number{0xC00470BE, prefix + "UNSUPPORTEDTYPE"}
	ConversionOverflow   = Number{0xC00470C0, prefix + "DATACONVERSIONOVERFLOW"}
	ConversionFailed     = Number{0xC00470C2, prefix + "DATACONVERSIONFAILED"}
	FunctionFailed       = Number{0xC00470C5, prefix + "FUNCTIONCOMPUTEFAILED"}
	BinaryCodePage       = Number{0xC00470CE, prefix + "BINARYOPERATORCODEPAGEMISMATCH"}
	CastCodePageMismatch = Number{0xC00470D1, prefix + "CASTCODEPAGEMISMATCH"}
	SingleQuote          = Number{0xC00470D6, prefix + "INVALIDTOKENSINGLEQUOTE"}
	SingleEqual          = Number{0xC00470D7, prefix + "INVALIDTOKENSINGLEEQUAL"}
	AmbiguousColumn      = Number{0xC00470DB, prefix + "AMBIGUOUSINPUTCOLUMNNAME"}
	AmbiguousVariable    = Number{0xC00470DD, prefix + "AMBIGUOUSVARIABLENNAME"}
	SqrtArgument         = Number{0xC00470DF, prefix + "SQRTINVALIDPARAM"}
	LnArgument           = Number{0xC00470E0, prefix + "LNINVALIDPARAM"}
	LogArgument          = Number{0xC00470E1, prefix + "LOGINVALIDPARAM"}
	PowerArgument        = Number{0xC00470E2, prefix + "POWERINVALIDPARAM"}
	UnaryOverflow        = Number{0xC00470E5, prefix + "UNARYOPOVERFLOW"}
	Placeholder          = Number{0xC00470E6, prefix + "PLACEHOLDERINEXPRESSION"}
	NegativeLength       = Number{0xC00470E7, prefix + "FNRIGHTINVALIDLENGTH"}
	ReplicateCount       = Number{0xC00470E8, prefix + "FNREPLICATEINVALIDREPEATCOUNT"}
	BinaryStr            = Number{0xC00470EC, prefix + "BINARYOPDTSTRNOTSUPPORTED"}
	BranchStr            = Number{0xC00470ED, prefix + "CONDITIONALOPDTSTRNOTSUPPORTED"}
	Occurrence           = Number{0xC00470EE, prefix + "FNFINDSTRINGINVALIDOCCURRENCECOUNT"}
	DatePartNotConstant  = Number{0xC00470F0, prefix + "INVALIDDATEPARTNODE"}
	CastLength           = Number{0xC00470F1, prefix + "INVALIDCASTLENGTH"}
	ArgumentCount        = Number{0xC00470FB, prefix + "INVALIDNUMBEROFPARAMSPLURALPLURAL"}
)
