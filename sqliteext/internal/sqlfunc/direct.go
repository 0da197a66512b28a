package sqlfunc

import (
	"strconv"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/phrase"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext/internal/host"
	"github.com/sqlite-ssis/sqlite-ssis/typebridge"
)

func versionOf([]typebridge.Cell) (typebridge.Cell, error) { return typebridge.TextCell(version), nil }

// sortKey is ssis_sort_key(text [, locale]).
func sortKey(args []typebridge.Cell) (typebridge.Cell, error) {
	const americanEnglish = 1033
	localeID := int64(americanEnglish)
	if len(args) > 1 {
		var err error
		localeID, err = strconv.ParseInt(args[1].Value().String(), 10, 64)
		if err != nil {
			return typebridge.Cell{}, host.Usage("Pass Windows' number for it, such as 1031 for de-DE",
				"%s is not a locale id", phrase.Shorten(args[1].Value().String()))
		}
	}
	text := args[0].Data()
	if class := args[0].Class(); class == typebridge.Integer || class == typebridge.Real { // as a string input reads them
		text = args[0].Value().String()
	}
	key, err := expr.SortKey(text, localeID)
	if err != nil || args[0].Class() == typebridge.Null {
		return typebridge.Cell{}, err
	}
	return typebridge.BlobCell(key), nil
}
