package control

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/flow"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
)

// Secrets are hidden in two ways. A step that has read anything computed from a sensitive parameter shows no values at all.
// In all other text, connection strings and the secrets themselves are replaced, as they may have come by way of a table.

const (
	secretWarning = "its values are not shown, as they may depend on a sensitive parameter"
	secretMessage = "the reason is not shown, as it may depend on a sensitive parameter"
	// shortestSecret keeps a secret such as 1 from spoiling all other text.
	shortestSecret = 4
)

func hideStep(step *Step) {
	step.Detail = ""
	for i := range step.Variables {
		step.Variables[i].Value = expr.Text(model.Hidden)
	}
	step.Err = hideError(step.Err)
}

func hideError(err *expr.Error) *expr.Error {
	if err == nil {
		return nil
	}
	hidden := &expr.Error{Code: err.Code, Message: secretMessage}
	if _, standIn, found := strings.Cut(err.Cure, standInAdvice); found {
		hidden.Cure = standInAdvice + standIn
	}
	return hidden
}

// HideSecrets replaces the values that the user has passed for sensitive parameters.
func (r *Run) HideSecrets(text string) string {
	for _, secret := range r.variables.Secrets() {
		if len(secret) >= shortestSecret {
			text = strings.ReplaceAll(text, secret, model.Hidden)
		}
	}
	return text
}

func (r *Run) redact(text string) string { return model.RedactConnections(r.HideSecrets(text)) }

func (r *Run) redactValue(v expr.Value) expr.Value {
	if v.Kind() != expr.KindText {
		return v
	}
	return expr.Text(r.redact(v.String()))
}

func (r *Run) redactError(err *expr.Error) *expr.Error {
	if err == nil {
		return nil
	}
	return &expr.Error{
		Code: err.Code, Message: r.redact(err.Message), Cure: r.HideSecrets(err.Cure),
		Line: err.Line, Column: err.Column, SSISName: err.SSISName, SSISNumber: err.SSISNumber,
	}
}

func (r *Run) redactStep(step Step) Step {
	step.Detail = r.redact(step.Detail)
	step.Warning = r.redact(step.Warning)
	step.Err = r.redactError(step.Err)
	for i, variable := range step.Variables {
		step.Variables[i].Value = r.redactValue(variable.Value)
		if variable.Value.Kind() == expr.KindText && model.NamesPassword(variable.Name) {
			step.Variables[i].Value = expr.Text(model.Hidden)
		}
	}
	return step
}

// recordCount gives the trace a path of the flow that f runs.
func (r *Run) recordCount(f *frame, count flow.Count) error {
	if f.read.Secret {
		count.Err = hideError(count.Err)
		count.Warning = ""
	}
	count.Err = r.redactError(count.Err)
	count.Warning = r.redact(count.Warning)
	return r.trace.Count(r.recorded+1, count)
}

// recordReject gives the trace a row that has failed in f.
func (r *Run) recordReject(f *frame, reject flow.Reject) error {
	if f.read.Secret {
		reject.Err = hideError(reject.Err)
		reject.Inputs = nil
		reject.File = ""
	}
	reject.Err = r.redactError(reject.Err)
	reject.File = r.redact(reject.File)
	for i := range reject.Inputs {
		reject.Inputs[i].Value = r.redactValue(reject.Inputs[i].Value)
	}
	return r.trace.Reject(r.recorded+1, reject)
}
