package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/go-multierror"
)

// MaxErrors is how many errors are gathered from one model.
const MaxErrors = 1000

// An Error is a fault at one place. Its notes point at the other places that
// have a part in it.
type Error struct {
	Pos     Pos
	Message string
	Notes   []Error
	// TooLarge is set by [Model.Validate] if the fault is a limit on size or nesting.
	TooLarge bool
}

// Error returns file:line:column: message, with as much of the place as is known.
func (e *Error) Error() string {
	switch {
	case e.Pos.Line > 0:
		return e.Pos.String() + ": " + e.Message
	case e.Pos.File != "":
		return e.Pos.File + ": " + e.Message
	}
	return e.Message
}

// JoinErrors returns the errors as one *multierror.Error, sorted by place and
// without repeats, or nil if there are none.
func JoinErrors(list []*Error) error {
	if len(list) == 0 {
		return nil
	}
	list = slices.Clone(list)
	slices.SortStableFunc(list, func(a, b *Error) int {
		return cmp.Or(cmp.Compare(a.Pos.File, b.Pos.File), a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column)
	})
	joined := &multierror.Error{ErrorFormat: oneErrorPerLine}
	seen := map[string]bool{}
	for _, e := range list {
		if text := e.Error(); !seen[text] {
			seen[text] = true
			joined.Errors = append(joined.Errors, e)
		}
	}
	return joined
}

func oneErrorPerLine(list []error) string {
	lines := make([]string, len(list))
	for i, err := range list {
		lines[i] = err.Error()
	}
	return strings.Join(lines, "\n")
}

// Errors takes apart what a reader or [Model.Validate] returned. An error of
// another type comes back as an Error with no place.
func Errors(err error) []*Error {
	var (
		many *multierror.Error
		one  *Error
	)
	switch {
	case err == nil:
		return nil
	case errors.As(err, &many):
		var list []*Error
		for _, e := range many.Errors {
			list = append(list, Errors(e)...)
		}
		return list
	case errors.As(err, &one):
		return []*Error{one}
	}
	return []*Error{{Message: err.Error()}}
}

// A report gathers errors.
type report struct {
	errors  []*Error
	misused map[*Name]bool // the free names that were reported as data
}

// An entry is an error of a report, to which notes can be added.
type entry struct{ err *Error }

func (r *report) add(pos Pos, format string, args ...any) entry {
	e := &Error{Pos: pos, Message: fmt.Sprintf(format, args...)}
	if len(r.errors) < MaxErrors {
		r.errors = append(r.errors, e)
	}
	return entry{e}
}

// tooLarge marks the error as that of a limit.
func (e entry) tooLarge() { e.err.TooLarge = true }

// note adds a note, unless it would point at nothing or at the error itself.
func (e entry) note(pos Pos, format string, args ...any) {
	if pos != (Pos{}) && pos != e.err.Pos {
		e.err.Notes = append(e.err.Notes, Error{Pos: pos, Message: fmt.Sprintf(format, args...)})
	}
}
