package model

import "testing"

func TestRedact(t *testing.T) {
	for _, c := range []struct{ text, withoutPasswords, withoutConnections string }{
		{"Server=a;Password=p;Database=b", "Server=a;Password=***;Database=b", "(connection string)"},
		{`Password="a;""b";User ID=c`, "Password=***;User ID=c", ""},
		{"DSN=a; pwd = {b;c}", "DSN=a; pwd =***", "(connection string)"},
		{"Mode=Read;Jet OLEDB:Database Password=p;", "Mode=Read;Jet OLEDB:Database Password=***;", ""},
		{"EXEC log 'Data Source=a;Initial Catalog=b;'", "", "EXEC log '(connection string)'"},
		{"sftp://ada:p@ss@host/in", "sftp://ada:***@host/in", ""},
		{"https://host:8080/a@b", "", ""},
		{"Password=;Mode=Read", "", ""},
		{"UPDATE t SET Password = 'x'; SELECT 1 WHERE Password = ?", "", ""},
	} {
		if c.withoutPasswords == "" {
			c.withoutPasswords = c.text
		}
		if c.withoutConnections == "" {
			c.withoutConnections = c.withoutPasswords
		}
		if got := Redact(c.text); got != c.withoutPasswords {
			t.Errorf("Redact(%s) is %s, want %s", c.text, got, c.withoutPasswords)
		}
		if got := RedactConnections(c.text); got != c.withoutConnections {
			t.Errorf("RedactConnections(%s) is %s, want %s", c.text, got, c.withoutConnections)
		}
	}
}

func TestRedactExpression(t *testing.T) {
	const (
		text = `"Server=a;Password=" + @p + ";PWD=b;"`
		want = `"Server=a;Password=" + @p + ";PWD=***;"`
	)
	if got := RedactExpression(text); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
