package result

// Evaluation is the value of one expression, or why it has none.
type Evaluation struct {
	Expression string
	Value      Value  // from ssis_text
	Type       string // from ssis_type
	Tree       string // from ssis_explain, if it was asked for
	// Code and Message are the error of an expression that fails. The message may have several lines.
	Code, Message string
}

// Title implements Result.
func (e *Evaluation) Title() string { return "ssis eval" }

// Verdict implements Result.
func (e *Evaluation) Verdict() Verdict {
	if e.Code != "" {
		return Verdict{Outcome: Failed, Headline: "The expression fails."}
	}
	return Verdict{Outcome: Passed, Headline: "The expression has a value."}
}
