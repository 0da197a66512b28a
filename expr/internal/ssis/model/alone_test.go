package model

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
)

// flowTask reads a file whose path is an expression of the package.
func flowTask(attributes, content string) string {
	return `<Executable ObjectName="Load" ` + attributes + `>` + content + `<ObjectData><pipeline>
		<component name="Read"><connection connectionManagerID="In"/></component></pipeline></ObjectData></Executable>`
}

func TestFlowsThatAreRunAlone(t *testing.T) {
	const (
		path      = `@[User::Full]`
		assigning = `<Executable ObjectName="Set"><ObjectData><ExpressionTask Expression='@Name = "b"'/></ObjectData></Executable>`
		thenSet   = `<PrecedenceConstraint From="Package\Load" To="Package\Set"/>`
		loop      = `<Executable ObjectName="Each" ExecutableType="STOCK:FOREACHLOOP">%s</Executable>`
		mapping   = `<ForEachVariableMapping VariableName="User::Name"/>`
		handler   = `<Executable ObjectName="Box" DisableEventHandlers="%s"><EventHandler EventName="OnError">%s</EventHandler></Executable>`
		disable   = `<PropertyExpression Name="Disable">%s</PropertyExpression>`
	)
	load := flowTask("", "")
	for _, c := range []struct {
		name, path, tasks string
		given             map[string]expr.Value
		want              string // part of the warning, or "disabled"
	}{
		{"nothing sets it", path, load, nil, ""},
		{"a loop", path, fmt.Sprintf(loop, load+mapping), nil, `User::Name as saved, but the Foreach Loop Container "Each"`},
		{"a value was given", path, fmt.Sprintf(loop, load+mapping), map[string]expr.Value{"Name": expr.Text("c")}, ""},
		{"a task", path, assigning + load, nil, `Expression Task "Set" would set it`},
		{"a later task", path, load + assigning + thenSet, nil, ""},
		{"a later task in a loop", path, fmt.Sprintf(loop, load+assigning+thenSet), nil, `"Set" would set it`},
		{"a placeholder", `@[System::MachineName]`, load, nil, "reads @[System::MachineName], which has its value only in a real run"},
		{"handlers on", path, fmt.Sprintf(handler, "False", load), nil, ""},
		{"handlers off", path, fmt.Sprintf(handler, "True", load), nil, "disabled"},
		{"disabled by an expression", path, flowTask("", fmt.Sprintf(disable, "TRUE")), nil, "disabled"},
		{"perhaps enabled", path, flowTask(`Disabled="True"`, fmt.Sprintf(disable, "@[$Project::Off]")), nil, `"Load" is taken to be enabled`},
	} {
		t.Run(c.name, func(t *testing.T) {
			content := `<Executable><ConnectionManager ObjectName="In" CreationName="FLATFILE">
				<PropertyExpression Name="ConnectionString">` + c.path + `</PropertyExpression>
				<ObjectData><ConnectionManager/></ObjectData></ConnectionManager>
				<Variable ObjectName="Name"><VariableValue DataType="8">a</VariableValue></Variable>
				<Variable ObjectName="Full" EvaluateAsExpression="True" Expression='@Name + ".csv"'><VariableValue DataType="8"/></Variable>` +
				c.tasks + `</Executable>`
			p, err := LoadForRun(Files{Package: []byte(content)}, time.Unix(0, 0), c.given, nil)
			if err != nil {
				t.Fatal(err)
			}
			got := strings.Join(p.Flows[0].Components[0].Warnings, "; ")
			if p.Flows[0].Place.Disabled {
				got = "disabled"
			}
			if !strings.Contains(got, c.want) || c.want == "" && got != "" {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}
