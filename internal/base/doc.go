// Package base is the lowest layer. The packages below it know nothing of
// processes: multisets, English, line breaking, safe writing and running programs.
package base
