package control

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/model"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
)

// This file says how a failure, and a skipped task, show in the containers around them.

// The values of ForceExecutionResult.
const (
	forcedSuccess = iota
	forcedFailure
	forcedCompletion
)

// countError notes an error that has come up to f from origin.
func (f *frame) countError(origin *frame) {
	f.errorCount++
	f.noteFailure(origin)
}

func (f *frame) noteFailure(origin *frame) {
	if f.firstError != nil {
		return
	}
	f.firstError = &expr.Error{Message: external.Quote(origin.Name) + " failed"}
	if origin.err != nil {
		f.firstError.Code = origin.err.Code
	}
}

// hasFailed reports whether what ran inside f has made it fail. A MaximumErrorCount of 0 is no limit.
func (f *frame) hasFailed() bool {
	most := 1
	if f.Has("MaxErrorCount") {
		most = f.Number("MaxErrorCount")
	}
	return f.mustFail || most > 0 && f.errorCount >= most
}

// judge gives f its final status.
func (f *frame) judge() {
	if f.status != Failure && f.hasFailed() {
		f.status = Failure
		f.err = f.firstError
	}
	if f.Has("ForceExecutionResult") {
		f.force(f.Number("ForceExecutionResult"))
	}
	if f.status == "" && f.errorCount > 0 {
		f.warnOpenly("%s, but that is within its MaximumErrorCount or ForceExecutionResult", f.firstError.Message)
	}
	switch {
	case f.status == "" && f.firstSkip != "":
		f.status = Incomplete
		f.err = &expr.Error{Message: f.firstSkip + " was skipped"}
	case f.status == "":
		f.status = Success
	}
}

func (f *frame) force(result int) {
	switch {
	case result == forcedFailure && f.status != Failure:
		f.status = Failure
		f.err = &expr.Error{Message: "its ForceExecutionResult is Failure"}
		for outer := f.parent; outer != nil; outer = outer.parent {
			outer.countError(f)
		}
	case (result == forcedSuccess || result == forcedCompletion) && f.status == Failure:
		f.status = ""
		f.warnOpenly("it failed, but its ForceExecutionResult hides that")
	}
	f.onlyCompleted = result == forcedCompletion
}

// spreadFailure applies FailParentOnFailure and FailPackageOnFailure.
func (f *frame) spreadFailure() {
	if f.parent == nil {
		return
	}
	if f.Flag("FailParentOnFailure") || f.Kind == model.PackageKind {
		f.parent.mustFail = true
		f.parent.noteFailure(f)
	}
	if f.Flag("FailPackageOnFailure") {
		root := f
		for root.Kind != model.PackageKind {
			root = root.parent
		}
		root.mustFail = true
		root.noteFailure(f)
	}
}

// skip notes that we cannot run f, and what it could have changed.
func (r *Run) skip(f *frame, reason *expr.Error) {
	f.status = Skipped
	f.err = r.withStandIn(f, reason)
	f.leaveIncomplete(f.Name)
	r.markStale(f, f)
}

// leaveIncomplete tells f and all around it that something was not run.
func (f *frame) leaveIncomplete(skipped string) {
	for outer := f; outer != nil; outer = outer.parent {
		outer.firstSkip = cmp.Or(outer.firstSkip, external.Quote(skipped))
	}
}

const standInAdvice = "Stand in for it with "

// withStandIn adds to an error the setting that would let the run go on without f.
func (r *Run) withStandIn(f *frame, reason *expr.Error) *expr.Error {
	isTask := f.Kind != model.PackageKind && f.Kind != model.EventHandler
	if f.StandIn != nil || !isTask || strings.Contains(reason.Cure, `"instead"`) {
		return reason
	}
	name := f.Name
	if f.pkg.isShared(name) {
		name = f.Place.String()
	}
	var assignments []string
	for _, written := range f.Assigned() {
		if variable := f.Place.Variable(written); variable != nil && !variable.IsObject {
			qualified := model.Qualified(variable.Name)
			assignments = append(assignments, phrase.QuoteJSON(qualified)+": "+phrase.QuoteJSON("@["+qualified+"]"))
		}
	}
	slices.Sort(assignments)
	standIn := "{}"
	if len(assignments) > 0 {
		standIn = `{"set": {` + strings.Join(slices.Compact(assignments), ", ") + "}}"
	}
	advised := *reason
	advised.Cure = standInAdvice + `{"instead": {` + phrase.QuoteJSON(name) + ": " + standIn + "}}"
	if reason.Cure != "" {
		advised.Cure = reason.Cure + ". " + advised.Cure
	}
	return &advised
}
