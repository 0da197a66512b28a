package model

import (
	"strconv"
	"strings"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/lang/syntax"
)

const systemNamespace = "System"

var localeVariable = syntax.Name{Kind: syntax.Variable, Namespace: systemNamespace, Text: "LocaleID"}

// systemVariable returns the System:: variable that name refers to, or nil.
func (l *loader) systemVariable(name syntax.Name, at *Place) *Input {
	if name.Text == "LocaleId" { // as Microsoft's list spells it
		name.Text = localeVariable.Text
	}
	kind := systemKind(name.Text)
	if kind == dt.Null || name.Namespace != "" && name.Namespace != systemNamespace {
		return nil
	}
	name.Namespace = systemNamespace
	if in := l.run.eventVariable(name.Text); in != nil {
		return in
	}
	in := &Input{Name: name, Type: variableType(kind, ""), readOnly: true}
	if text, held := l.systemValue(name.Text, at); held {
		in.Value, in.Known = l.calculator.read(text, in.Type, at.LocaleID)
	} else if l.run != nil {
		text, in.Placeholder = l.run.systemValue(name.Text, kind)
		in.Value, in.Known = l.calculator.read(text, in.Type, at.LocaleID)
	}
	l.override(in)
	l.run.shareIfOfEvent(in)
	return in
}

// IsGUID reports whether in is a system variable that holds a GUID, as text in braces.
func (in *Input) IsGUID() bool {
	return in.Name.Namespace == systemNamespace && in.Type.Kind() == expr.KindText && strings.HasSuffix(in.Name.Text, "ID")
}

// systemValue returns the value of a variable that exists only in a run. All but the times are placeholders, so that no result depends on the machine.
func (r *Run) systemValue(name string, kind dt.Kind) (text string, placeholder bool) {
	switch {
	case kind == dt.Date:
		return r.now.Format(time.DateTime), false
	case kind != dt.WStr:
		return "0", true
	case strings.HasSuffix(name, "ID"):
		return "{00000000-0000-0000-0000-000000000000}", true
	}
	return "", true
}

func systemKind(name string) dt.Kind {
	switch name {
	case "CreationName", "CreatorComputerName", "CreatorName", "ErrorDescription", "ExecutionInstanceGUID",
		"FailedConfigurations", "MachineName", "PackageID", "PackageName", "ParentContainerGUID", "ProductVersion",
		"ProgressDescription", "SourceDescription", "SourceID", "SourceName", "SourceParentGUID", "TaskID", "TaskName",
		"UserName", "VariableDescription", "VariableID", "VersionComment", "VersionComments", "VersionGUID":
		return dt.WStr
	case "CancelEvent", "ErrorCode", "LocaleID", "PercentComplete", "ProgressCountHigh", "ProgressCountLow",
		"TaskTransactionOption", "VersionBuild", "VersionMajor", "VersionMinor":
		return dt.I4
	case "ServerExecutionID":
		return dt.I8
	case "ContainerStartTime", "CreationDate", "EventHandlerStartTime", "StartTime":
		return dt.Date
	case "Cancel", "ExecutionStatus", "IgnoreConfigurationsOnLoad", "InteractiveMode", "OfflineMode", "Propagate":
		return dt.Bool
	}
	return dt.Null
}

// systemValue returns the value of a variable that describes the package itself. The others exist only in a run.
func (l *loader) systemValue(name string, at *Place) (string, bool) {
	switch name {
	case "PackageName":
		return l.root.Lookup("ObjectName")
	case "PackageID":
		return l.root.Lookup("DTSID")
	case "CreationDate", "CreatorComputerName", "CreatorName", "VersionBuild", "VersionComments", "VersionGUID", "VersionMajor", "VersionMinor":
		return l.root.Lookup(name)
	case "LocaleID":
		return strconv.Itoa(at.LocaleID), at.Locale().ID == at.LocaleID || l.run != nil
	}
	switch {
	case at.task != nil && name == "TaskName":
		return at.task.Lookup("ObjectName")
	case at.task != nil && name == "TaskID":
		return at.task.Lookup("DTSID")
	}
	return "", false
}
