package compare

import (
	"encoding/json"
	"math"
	"strconv"

	"github.com/sqlite-ssis/sqlite-ssis/expr/memory"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/settings"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

// options are the settings of one call.
type options struct {
	key, ignore []string
	tolerance   float64
	memory      int64 // in bytes
}

func decode(argument typebridge.Cell) string { return settings.Decode(argument.Data()) }

func parseOptions(argument typebridge.Cell) (options, error) {
	common, err := settings.Parse(argument, "key", "ignore", "tolerance", "memory")
	if err != nil {
		return options{}, err
	}
	o := options{memory: int64(common.Memory) << 20}
	if o.memory == 0 {
		o.memory = memory.Default()
	}
	members, _ := settings.Members(decode(argument)) // Parse has refused what is neither NULL nor an object
	for _, m := range members {
		switch m.Name {
		case "key":
			o.key, err = parseNames(m)
		case "ignore":
			o.ignore, err = parseNames(m)
		case "tolerance":
			o.tolerance, err = parseTolerance(m)
		}
		if err != nil {
			return options{}, err
		}
	}
	return o, nil
}

func parseNames(m settings.Member) ([]string, error) {
	if name, isText := m.Text(); isText {
		return []string{name}, nil
	}
	var names []string
	if json.Unmarshal(m.Value, &names) != nil {
		return nil, mustBe(m, "the name of a column, or an array of names")
	}
	return names, nil
}

func parseTolerance(m settings.Member) (float64, error) {
	tolerance, err := strconv.ParseFloat(string(m.Value), 64)
	if err != nil || tolerance < 0 || math.IsInf(tolerance, 0) {
		return 0, mustBe(m, "a number that is not negative")
	}
	return tolerance, nil
}

func mustBe(m settings.Member, what string) error {
	return host.Usage("", "in the settings, %s must be %s, not %s", phrase.QuoteKey(m.Name), what, phrase.Shorten(string(m.Value)))
}
