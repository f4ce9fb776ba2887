// Package english writes numbers and excerpts for messages and captions.
package english

import "fmt"

// Count says "1 state" or "2 states".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Grouped(n) + " " + noun + "s"
}

// Grouped writes 12345 as 12,345.
func Grouped(n int) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", Grouped(n/1000), n%1000)
}

// Excerpt returns text or, if it has more than so many characters, those and the ellipsis.
func Excerpt(text string, most int, ellipsis string) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + ellipsis
	}
	return text
}
