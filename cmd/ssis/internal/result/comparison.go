package result

import "iter"

// Comparison is the result of ssis_compare. Its rows are in the table differences.
type Comparison struct {
	DB       Database
	A, B     string // as the user named them
	Warnings []Warning
	Rows     [2]int64 // of A and of B

	Groups []*Group // in the order of their first keys
}

// Warning is what ssis_sniff says of a file.
type Warning struct{ File, Text string }

// Group is the differences of one kind.
type Group struct {
	Kind   string // only_a, only_b or changed
	Column string // for changed
	Count  int64  // of rows, with their duplicates
	Listed int64  // of Differences
	First  []Difference

	all iter.Seq2[Difference, error]
}

// Difference is a row of ssis_compare.
type Difference struct {
	Key   Object
	A, B  Value
	Count int64
}

// All streams every difference of the group from the database.
func (g *Group) All() iter.Seq2[Difference, error] { return g.all }

const differenceColumns = `key, +a, +b, count`

func differenceOf(row Row) Difference {
	return Difference{Key: Object(row[0].Text), A: row[1], B: row[2], Count: row.Int(3)}
}

// ReadDifferences fills in Groups.
func (c *Comparison) ReadDifferences() error {
	const ofGroup = `SELECT ` + differenceColumns + ` FROM differences WHERE difference = ? AND coalesce("column", '') = ?`
	groups := map[[2]string]*Group{}
	for row, err := range c.DB.Rows(`SELECT ` + differenceColumns + `, difference, "column" FROM differences`) {
		if err != nil {
			return err
		}
		key := [2]string{row[4].Text, row[5].Text}
		g := groups[key]
		if g == nil {
			g = &Group{Kind: key[0], Column: key[1], all: query(c.DB, differenceOf, ofGroup, key[0], key[1])}
			groups[key] = g
			c.Groups = append(c.Groups, g)
		}
		g.Count += row.Int(3)
		g.Listed++
		if len(g.First) < Kept {
			g.First = append(g.First, differenceOf(row))
		}
	}
	return nil
}

// Describe says what a group is, as in "2 rows only in old.csv".
func (c *Comparison) Describe(g *Group) string {
	switch g.Kind {
	case "only_a":
		return Count(g.Count, "row") + " only in " + c.A
	case "only_b":
		return Count(g.Count, "row") + " only in " + c.B
	}
	return Count(g.Count, "row") + " with another " + g.Column
}

// Title implements Result.
func (c *Comparison) Title() string { return "ssis compare " + c.A + " " + c.B }

// Verdict implements Result.
func (c *Comparison) Verdict() Verdict {
	both := c.A + " and " + c.B
	if len(c.Groups) == 0 {
		return Verdict{Outcome: Passed, Headline: both + " have the same " + Count(c.Rows[0], "row") + "."}
	}
	var differences int64
	for _, g := range c.Groups {
		differences += g.Count
	}
	v := Verdict{Outcome: Failed, Headline: both + " have " + Count(differences, "difference") + "."}
	v.note("The first has %s, and the second %s.", Count(c.Rows[0], "row"), Number(c.Rows[1]))
	return v
}
