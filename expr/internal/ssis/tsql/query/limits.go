package query

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/tsql/syntax"
	"github.com/sqlite-ssis/sqlite-ssis/expr/sqltext"
)

// What every SQLite allows, less what callers need to put their own SQL around ours.
// A statement that would pass one of these gets a limit error from us, and never reaches SQLite.
const (
	maxParameters  = 999
	maxColumns     = 1900
	maxJoined      = 63  // tables in a join, once SQLite has merged subqueries into it
	maxAggregates  = 900 // of a query; an average takes two of SQLite's
	maxWindows     = 300 // of a query; SQLite makes a subquery of each
	maxTerms       = 400 // of a compound; a longer one is split
	maxParserStack = 82
	maxHeight      = 800 // of expressions
)

// What keeps a translation quick. Views and CTEs are translated anew for each use, and some operands are written
// twice, so a short text could ask for work that doubles with each level.
const (
	maxCTEs    = 1000
	maxTables  = 20_000
	maxSteps   = 4 << 20
	maxSQLSize = 64 << 20
	maxViews   = 32 // as in SQL Server
)

// maxWeight is the most nodes that SQLite may copy for a column. When it merges a derived table into its user, it puts
// the column's expression at each mention, which over a chain of them could double each time.
const maxWeight = 2000

// maxLayers is the most derived tables within each other that SQLite may merge. Its time grows with their cube.
const maxLayers = 12

// budget counts the work of a translation.
type budget struct {
	depth, steps, tables, size int
	weight                     int // like steps, but a column counts as the expression behind it
}

// descend counts a node and its level. The caller must call ascend afterwards.
func (b *budget) descend(at syntax.Pos) error {
	b.depth++
	b.steps++
	b.weight++
	switch {
	case b.depth > 2*syntax.MaxDepth: // a level of the text can be a condition and its operand
		return syntax.Limit(at, "a statement is nested more than %d levels deep", syntax.MaxDepth)
	case b.steps > maxSteps, b.tables > maxTables, b.size > maxSQLSize:
		return syntax.Limit(at, "a statement is too large once its views and expressions are written out")
	}
	return nil
}

func (b *budget) ascend() { b.depth-- }

// spend counts SQL that was put together, and returns it.
func (b *budget) spend(sql string) string {
	b.size += len(sql)
	return sql
}

func checkWidth(at syntax.Pos, columns int) error {
	if columns > maxColumns {
		return syntax.Limit(at, "a query has more than %d columns", maxColumns)
	}
	return nil
}

// level is a parenthesis or a CASE of our SQL that is still open.
// Its first fields are how many entries SQLite's parser may have on its stack for it, by its grammar.
type level struct {
	outside  int // for the levels around it, and for what opened it
	before   int // for a WITH, and the earlier terms of a compound
	clause   int
	operands int // for those that await their other side

	query     bool
	operators int // AND and OR, each of which makes the expression higher
	height    int // of the highest expression within
	nested    int // the heights of the queries within, which SQLite adds again
}

func (l *level) stack() int { return l.outside + l.before + l.clause + l.operands }

// checkNesting refuses SQL of ours that could overflow the stack of SQLite's parser, or its depth of expressions.
func checkNesting(at syntax.Pos, sql string) error {
	levels := make([]level, 1, 8)
	previous := ""
	for sql != "" {
		var word string
		word, sql = cutWord(sql)
		top := &levels[len(levels)-1]
		switch word {
		case " ":
			continue
		case "(", "CASE":
			levels = append(levels, level{outside: top.stack() + openingCost(previous, word)})
		case ")", "END":
			levels = levels[:len(levels)-1]
			levels[len(levels)-1].absorb(top)
		default:
			top.read(word)
		}
		if top := &levels[len(levels)-1]; top.stack() > maxParserStack || top.height+top.nested > maxHeight {
			return syntax.Limit(at, "a statement nests its subqueries, CASEs and conditions too deeply for SQLite")
		}
		previous = word
	}
	return nil
}

// cutWord cuts a word, a quoted piece or one other byte from the start of sql.
func cutWord(sql string) (word, rest string) {
	if _, rest, quoted := sqltext.CutQuoted(sql); quoted {
		return "'", rest
	}
	n := strings.IndexFunc(sql, func(r rune) bool { return r != '_' && (r|' ' < 'a' || r|' ' > 'z') })
	if n < 0 {
		n = len(sql)
	}
	n = max(n, 1)
	return sql[:n], sql[n:]
}

func openingCost(previous, opening string) int {
	switch {
	case opening == "CASE":
		return 6
	case previous == "OVER":
		return 12
	case previous == "IN", previous == "CAST", previous >= "a": // our functions are in lower case
		return 5
	case previous == "EXISTS":
		return 2
	}
	return 1
}

func (l *level) read(word string) {
	const binary = 2 // the left operand and the operator
	switch word {
	case "WITH":
		l.before = 2
		l.startClause(4)
	case "UNION", "EXCEPT":
		l.before = 4
	case "SELECT", "VALUES", "FROM", "WHERE":
		l.query = true
		l.startClause(5)
	case "GROUP", "HAVING", "LIMIT":
		l.startClause(9)
	case "ON", "ORDER":
		l.startClause(11)
	case ",", "WHEN", "THEN", "ELSE":
		l.operands = 0
	case "AND", "OR":
		l.operators++
		l.operands = binary
	case "NOT":
		l.operands++
	case "=", "<", ">":
		l.operands += binary
	}
}

func (l *level) startClause(cost int) {
	l.clause = cost
	l.operands = 0
}

// absorb takes in a level that was within l, and has ended.
func (l *level) absorb(inner *level) {
	const otherNodes = 3 // such as a NOT, a comparison and a COLLATE
	height := inner.height + min(inner.operators, maxJoined+longestChain) + otherNodes
	l.height = max(l.height, height)
	if inner.query {
		inner.nested += height
	}
	l.nested = max(l.nested, inner.nested)
}
