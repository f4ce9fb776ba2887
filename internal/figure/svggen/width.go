package svggen

import (
	"strings"
	"unicode"

	eastasian "golang.org/x/text/width"

	"thornx/internal/figure"
	"thornx/internal/figure/sheet"
)

// Width estimates that of a line in DejaVu Sans. The fonts that a viewer may
// fall back on are narrower.
func Width(line figure.Line) float64 {
	hundredths := 0
	for _, r := range line.String() {
		hundredths += advance(r)
	}
	return float64(hundredths*sheet.FontSize) / 100
}

// advance is in hundredths of an em.
func advance(r rune) int {
	switch {
	case unicode.Is(unicode.Mn, r):
		return 0
	case strings.ContainsRune(" ijlIJ.,:;'|", r):
		return 31
	case strings.ContainsRune("frt()[]!-", r):
		return 40
	case strings.ContainsRune("cszL_?*∥", r):
		return 53
	case strings.ContainsRune("mwMW%@", r), eastasian.LookupRune(r).Kind() == eastasian.EastAsianWide:
		return 100
	case unicode.IsUpper(r):
		return 74
	case unicode.IsSymbol(r) && r != '¤':
		return 84
	}
	return 64
}
