package dtsx_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestSecretsAreNotShown(t *testing.T) {
	const secret = "hunter2"
	holding := func(name, source, evaluated string) string {
		return variableWith(name, stringCode, secret, "DTS:EvaluateAsExpression", evaluated, "DTS:Expression", source)
	}
	key := parameter("Key", stringCode, secret, "DTS:Sensitive", "True")
	for name, content := range map[string]string{
		"package parameter": probe("@[$Package::Key]"),
		"project parameter": probe("@[$Project::Token]"),
		"chain":             probe("@a") + holding("a", "@b", "True") + holding("b", "@Key", "True"),
		"cycle":             holding("a", "@b", "True") + holding("b", "@a + @Key", "True"),
		"error message":     probe("(DT_I4)@Key") + task("(DT_I4)@Key"),
		"broken":            holding("a", "@Key +", "True") + probe("@a"),
		"switched off":      holding("a", "@Key", "False") + probe("@a"),
		"saved property":    connection(property("UserName", "@Key")+property("ConnectionString", `""`), "DTS:ConnectionString", secret),
		"marked property":   property("Pin", "1") + tag("DTS:Property", secret, "DTS:Name", "Pin", "Sensitive", "1"),
		"saved password":    connection(property("ConnectionString", `"x"`), "DTS:ConnectionString", "Server=a; Password="+secret+";"),
		"written password":  probe(`"Data Source=a;PWD=`+secret+`"`) + probe(`"Password=\"a;`+secret+`\";" +`),
		"password property": connection(property("Password", "@p")) + variableWith("p", stringCode, secret),
		"password in a URL": probe(`@u + "/in"`) + probe("(DT_I4)@u") + variableWith("u", stringCode, "ftp://ada:"+secret+"@host"),
		"data flow":         flow(derive("", "@Key", "")),
	} {
		t.Run(name, func(t *testing.T) {
			expressions := read(t, pkg(key, content), projectWith("Token", 18, secret, "1"))
			if len(expressions) == 0 {
				t.Fatal("no expressions")
			}
			for _, e := range expressions {
				if shown := fmt.Sprint(fieldsOf(e)); strings.Contains(shown, secret) {
					t.Error(shown)
				}
			}
		})
	}
	run(t, []testCase{{"the rest is", pkg(key, computed("a", int32Code, "LEN(@Key)"), computed("b", int32Code, "1")), "", []fields{
		{"type": "DT_I4", "value": "NULL", "call": "ssis_eval('LEN(@Key)', '(DT_WSTR) @[$Package::Key]', NULL)", "warning": "no value is shown…"},
		{"value": "1", "stored value": "saved"},
	}}})
}
