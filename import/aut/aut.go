// Package aut reads labelled transition systems in the Aldebaran format.
package aut

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"thornx/lts"
)

// The limits that docs/guide/aut.md states.
const (
	maxStates      = 50_000_000
	maxTransitions = 100_000_000
	maxLabels      = 4_000_000
	maxLabelBytes  = 256 << 20 // of all distinct labels together
	maxLineBytes   = 1 << 20
	maxPadding     = 16 << 20 // bytes outside labels, beyond each transition's allowance
	allowance      = 64
	maxTextBytes   = 8 << 30
)

// trusted is the number of transitions for which the header's word is enough
// to reserve memory.
const trusted = 1 << 24

// Options adjust how labels are read.
type Options struct {
	// Tau lists what is silent besides "tau": whole labels, or names of actions
	// or gates with whatever follows them. An entry may hold several, parted by
	// commas.
	Tau []string
}

// An Error is a fault at a place in a file.
type Error struct {
	File string
	// Line and Column count from 1, in characters.
	Line, Column int
	Message      string
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
}

// Read reads an .aut file in UTF-8 or UTF-16, gzipped or not, and uses name in
// its messages. It stops at the first fault, which it returns as an [*Error].
func Read(name string, r io.Reader, opts Options) (*lts.LTS, error) {
	l, _, err := ReadWithNotes(name, r, opts)
	return l, err
}

// Notes hold what hiding erases from a system, but its user may want to know.
type Notes struct {
	// Unmatched lists the names in [Options.Tau] that hide nothing in the file.
	Unmatched []string
	// HasTau says that the file itself has the label "tau".
	HasTau bool
}

// ReadWithNotes is [Read], and also says what came of the options.
func ReadWithNotes(name string, r io.Reader, opts Options) (*lts.LTS, Notes, error) {
	p := &parser{cursor: cursor{file: name}, labels: newLabelTable(opts.Tau)}
	l, err := p.parse(r)
	if err != nil {
		return nil, Notes{}, err
	}
	return l, Notes{Unmatched: p.labels.hider.unmatched(), HasTau: p.labels.hider.sawTau}, nil
}

func (p *parser) parse(r io.Reader) (*lts.LTS, error) {
	name := p.file
	text, err := decode(r)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, err)
	}
	lines := bufio.NewScanner(text)
	lines.Buffer(make([]byte, 1<<16), maxLineBytes)
	lines.Split(splitLines)
	for lines.Scan() {
		if err := p.parseLine(lines.Bytes()); err != nil {
			// A failed read leaves half a line, which is not the file's fault.
			if lines.Err() != nil {
				break
			}
			return nil, err
		}
	}
	if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		return nil, &Error{name, p.number + 1, 1, fmt.Sprintf("the line is longer than the limit of %d MiB", maxLineBytes>>20)}
	} else if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, err)
	}
	return p.finish()
}

type parser struct {
	cursor
	labels *labelTable
	lts    *lts.LTS // nil until the header is read
	// promised is the header's number of transitions, and promise its place.
	promised      int
	promise       Error
	size, padding int64
}

func (p *parser) parseLine(line []byte) error {
	p.nextLine(line)
	if p.size += int64(len(line)) + 1; p.size > maxTextBytes {
		return p.errorAt(0, fmt.Sprintf("the text is longer than the limit of %d GiB", maxTextBytes>>30))
	}
	if p.padding += int64(len(line)) + 1; p.padding > maxPadding {
		return p.errorAt(0, fmt.Sprintf("white space takes up more than the limit of %d MiB", maxPadding>>20))
	}
	switch p.skipBlanks(); {
	case p.atEnd():
	case p.lts == nil:
		p.header()
	default:
		p.transition()
	}
	return p.err
}

// header = "des" "(" start "," transitions "," states ")"
func (p *parser) header() {
	if !p.keyword("des") {
		p.expected(`the header "des (START, TRANSITIONS, STATES)"`)
	}
	p.expect('(')
	start := p.state("the start state")
	p.expect(',')
	transitions := p.count("transitions", maxTransitions)
	p.expect(',')
	states := p.count("states", maxStates)
	p.expect(')')
	p.expectEnd()
	if p.err != nil {
		return
	}
	p.promised, p.promise = transitions.value, *p.errorAt(transitions.begin, "")
	p.lts = &lts.LTS{States: states.value, Transitions: make([]lts.Transition, 0, min(p.promised, trusted))}
	p.lts.Start = p.inRange(start)
}

// transition = "(" state "," label "," state ")"
func (p *parser) transition() {
	l := p.lts
	if len(l.Transitions) == p.promised {
		p.fail(p.at, "the header promises %s, but there are more", transitionCount(p.promised))
	}
	p.expect('(')
	from := p.inRange(p.state("a state"))
	p.expect(',')
	label := p.label()
	p.expect(',')
	to := p.inRange(p.state("a state"))
	p.expect(')')
	p.expectEnd()
	if p.err != nil {
		return
	}
	if len(l.Transitions) == cap(l.Transitions) {
		l.Transitions = append(make([]lts.Transition, 0, p.promised), l.Transitions...)
	}
	l.Transitions = append(l.Transitions, lts.Transition{From: from, Label: label, To: to})
}

func (p *parser) count(what string, limit int) numeral {
	n := p.numeral("the number of " + what)
	if n.value > limit {
		p.fail(n.begin, "the header promises %s %s, but the limit is %d", p.text(n), what, limit)
	}
	return n
}

func (p *parser) state(what string) numeral {
	n := p.numeral(what)
	if p.skipBlanks(); p.atFraction() {
		p.fail(n.begin, "this is a probabilistic state; only plain transition systems can be read")
	}
	return n
}

func (p *parser) inRange(n numeral) lts.State {
	if n.value >= p.lts.States {
		p.fail(n.begin, "there is no state %s: states count from 0, and the header promises %d", p.text(n), p.lts.States)
	}
	return lts.State(n.value)
}

func (p *parser) label() lts.Label {
	p.skipBlanks()
	begin := p.at
	text, bare := p.labelText()
	if p.err != nil {
		return lts.Tau
	}
	p.padding -= int64(allowance + len(text))
	label, err := p.labels.find(text, bare)
	if err != nil {
		p.fail(begin, "%v", err)
	}
	return label
}

func (p *parser) finish() (*lts.LTS, error) {
	if p.lts == nil {
		return nil, &Error{p.file, 1, 1, `the file is empty; it must start with "des (START, TRANSITIONS, STATES)"`}
	}
	if found := len(p.lts.Transitions); found < p.promised {
		p.promise.Message = fmt.Sprintf("the header promises %s, but the file ends after %d", transitionCount(p.promised), found)
		return nil, &p.promise
	}
	p.lts.Labels = p.labels.texts
	return p.lts, nil
}

func transitionCount(n int) string {
	if n == 1 {
		return "1 transition"
	}
	return fmt.Sprintf("%d transitions", n)
}
