package settings

import (
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr/dtsx"
)

// standIns reads the setting instead.
func standIns(m Member) (map[string]dtsx.StandIn, error) {
	members, err := object(m, func(member Member) (Member, error) { return member, nil })
	if err != nil {
		return nil, err
	}
	byName := map[string]dtsx.StandIn{}
	for _, member := range members {
		var standIn dtsx.StandIn
		_, err := object(member, func(part Member) (struct{}, error) { return struct{}{}, setPart(&standIn, part) })
		if err != nil {
			return nil, err
		}
		byName[member.Name] = standIn
	}
	return byName, nil
}

func setPart(standIn *dtsx.StandIn, part Member) (err error) {
	switch part.Name {
	case "set":
		standIn.Set, err = object(part, assignment)
	case "sql":
		standIn.SQL, err = text(part)
	case "result":
		result, _ := part.Text()
		standIn.Fails = result == "failure"
		if !standIn.Fails && result != "success" {
			err = mustBe(part, `"success" or "failure"`)
		}
	default:
		err = Unknown("part of a stand-in", part.Name, []string{"set", "sql", "result"})
	}
	return err
}

// assignment also takes a JSON number or Boolean, which is an expression as it stands.
func assignment(m Member) (dtsx.Assignment, error) {
	if expression, ok := m.Text(); ok {
		return dtsx.Assignment{Name: m.Name, Expression: expression}, nil
	}
	if strings.ContainsAny(string(m.Value[:1]), "{[n") {
		return dtsx.Assignment{}, mustBe(m, "an SSIS expression in a JSON string")
	}
	return dtsx.Assignment{Name: m.Name, Expression: string(m.Value)}, nil
}
