package mcrl2

import (
	_ "embed"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/explore/quote"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
)

// The parts of a specification with data that are the same for every process.
// In them, $word stands for an identifier that gives way to the model's names.
var (
	//go:embed mobile_data.txt
	mobileData string
	//go:embed mobile_process.txt
	mobileProcess string
	placeholder   = regexp.MustCompile(`\$\w+`)
)

// A mobileWriter writes a process that has no ground net. Its state is a list of
// packets and waiting receivers. Each receiver of the source is a constructor
// with the names that it captures, and has an equation for what it does.
type mobileWriter struct {
	out io.Writer
	*Specification
	sys       *system.System
	u         *calculus.Universe
	ids       *table
	own       map[string]string
	receivers []*calculus.Part
	// constructors names the receivers, and variables the bound names.
	constructors map[*calculus.Part]string
	captured     map[*calculus.Part][]calculus.Name
	variables    map[calculus.Name]string
	declared     []string
	predicates   map[string]string
}

func newMobileWriter(w io.Writer, s *Specification, ids *table) *mobileWriter {
	m := &mobileWriter{
		out: w, Specification: s, sys: s.system(), u: s.plan.U, ids: ids, own: map[string]string{}, predicates: map[string]string{},
		constructors: map[*calculus.Part]string{}, captured: map[*calculus.Part][]calculus.Name{}, variables: map[calculus.Name]string{},
	}
	// These come first, so that both sides of a step declare the same sort of names.
	m.expand("$Name $private $is_private $Index $first $after $f")
	m.own["$Process"] = processName(s, ids)
	for _, predicate := range m.u.Predicates() {
		m.predicates[predicate] = ids.fresh(predicate)
	}
	block := s.plan.Blocks[s.index]
	m.bind(block.Private...)
	block.Walk(func(p *calculus.Part) {
		m.bind(slices.Concat(p.Body.Private, p.Else.Private)...)
		if p.Receives() {
			m.bind(p.Binder)
			m.receivers, m.captured[p] = append(m.receivers, p), m.u.Captured(p)
			m.constructors[p] = ids.fresh("on_" + m.u.Text(p.Names[0]))
		}
	})
	return m
}

func (m *mobileWriter) bind(names ...calculus.Name) {
	for _, n := range names {
		m.variables[n] = m.ids.fresh(m.u.Text(n))
		m.declared = append(m.declared, m.variables[n])
	}
}

// expand fills in the identifiers of a fixed text.
func (m *mobileWriter) expand(text string) string {
	return placeholder.ReplaceAllStringFunc(text, func(word string) string {
		if _, ok := m.own[word]; !ok {
			m.own[word] = m.ids.fresh(word[1:])
		}
		return m.own[word]
	})
}

// printf expands the format, and not the arguments, which hold the model's names.
func (m *mobileWriter) printf(format string, args ...any) {
	fmt.Fprintf(m.out, m.expand(format), args...)
}

func (m *mobileWriter) name(n calculus.Name) string {
	if variable, ok := m.variables[n]; ok {
		return variable
	}
	return m.names.of(m.u.Text(n))
}

func (m *mobileWriter) write() {
	limit := ""
	if m.sys.Atoms > 0 {
		limit = fmt.Sprintf("silent moves are left out that would add to the packets and receivers and make them more than %d", m.sys.Atoms)
	}
	m.writeHeader(m.out, nil, limit)
	met := m.met()
	m.writeSorts(met)
	room := ""
	if m.sys.Atoms > 0 {
		room = fmt.Sprintf(" && #$qs + #$started($p, $d, []) <= max(#$qs, %d) + 2", m.sys.Atoms)
	}
	fmt.Fprint(m.out, m.expand(strings.Replace(mobileData, "@room", room, 1)))
	m.writeNames(met)
	m.writePredicates()
	m.writeReceivers()
	m.writeProcess()
}

// met lists as many of f1, f2, … as the observer can come to know, or nil if there is no end to them.
func (m *mobileWriter) met() []string {
	if m.plan.Infinite {
		return nil
	}
	count := m.sys.Observer.Depth
	if count == system.Unbounded {
		// An output is compared with the next name, even when that is never used.
		for _, s := range m.plan.Systems {
			count = max(count, stategraph.MostMet(s)+1)
		}
	}
	return m.u.Series("f", count)
}

func (m *mobileWriter) writeSorts(met []string) {
	names := slices.Concat(m.identifiers(m.plan.Channels), m.identifiers(m.sys.Observer.Values), met)
	if met == nil {
		names = append(names, m.expand("$f(Pos)"))
		m.printf("%% The observer calls the channels that it meets $f(1), $f(2) and so on.\n")
	} else {
		fmt.Fprintln(m.out, metComment)
	}
	names = append(names, m.expand("$private($Index)?$is_private"))
	wrap(m.out, m.expand("sort $Name = struct "), "       ", separated(names, " |", ";"))
	m.printf("     $Index = struct $first | $after($Index);\n")
	m.printf("\n%% A receiver holds the names that it has captured.\nsort $Part = struct $packet($Name, $Name)?$is_packet")
	for _, p := range m.receivers {
		fmt.Fprint(m.out, "\n       | ", apply(m.constructors[p], slices.Repeat([]string{m.expand("$Name")}, len(m.captured[p]))))
	}
	m.printf(";\n\nact  send, receive: $Name # $Name;\n\n")
}

func apply(function string, args []string) string {
	if len(args) == 0 {
		return function
	}
	return function + "(" + strings.Join(args, ", ") + ")"
}

func (m *mobileWriter) pattern(p *calculus.Part, spell func(string) string) string {
	var args []string
	for _, n := range m.captured[p] {
		args = append(args, spell(m.name(n)))
	}
	return apply(m.constructors[p], args)
}

func same(id string) string { return id }

func (m *mobileWriter) writeReceivers() {
	if len(m.receivers) == 0 {
		return
	}
	m.printf("\n%% The receivers of this model.\n")
	wrap(m.out, "var  ", "     ", separated(append(m.declared, m.expand("$old"), m.expand("$new")), ",", m.expand(": $Name;")))
	m.printf("     $all: List($Index);\neqn\n")
	quoter := quote.New(m.u, nil)
	for _, p := range m.receivers {
		pattern := m.pattern(p, same)
		comment(m.out, "     ", brief(ascii(quoter.Source(p))))
		m.printf("     $subject(%s) = %s;\n", pattern, m.name(p.Names[0]))
		var stays []string
		if p.Kind == calculus.Server {
			stays = []string{pattern}
		}
		head := fmt.Sprintf(m.expand("     $started(%s, %s, $all) = "), pattern, m.name(p.Binder))
		wrap(m.out, head, "         ", words(m.spawn(p.Body, stays, m.expand("$all"))+";"))
		held := m.expand("$all")
		for _, n := range m.captured[p] {
			held = apply(m.expand("$note"), []string{m.name(n), held})
		}
		wrap(m.out, fmt.Sprintf(m.expand("     $held(%s, $all) = "), pattern), "         ", words(held+";"))
		renamed := m.pattern(p, func(id string) string { return m.expand("$swap(") + id + m.expand(", $old, $new)") })
		wrap(m.out, fmt.Sprintf(m.expand("     $renamed(%s, $old, $new) = "), pattern), "         ", words(renamed+";"))
	}
}

// spawn returns the list of the parts that b starts. Its private channels are ones that are not in the list beside.
func (m *mobileWriter) spawn(b calculus.Block, parts []string, beside string) string {
	var private []string
	list := m.list(b, parts, &private)
	for i, id := range private {
		private[i] = fmt.Sprintf(m.expand("%s = $unused(%s, $first, %d)"), id, beside, i)
	}
	if len(private) == 0 {
		return list
	}
	return "(" + list + ") whr " + strings.Join(private, ", ") + " end"
}

func (m *mobileWriter) list(b calculus.Block, parts []string, private *[]string) string {
	for _, n := range b.Private {
		*private = append(*private, m.name(n))
	}
	var lists []string
	for _, p := range b.Parts {
		switch p.Kind {
		case calculus.Sender:
			parts = append(parts, apply(m.expand("$packet"), []string{m.name(p.Names[0]), m.name(p.Names[1])}))
		case calculus.Test:
			test, then, otherwise := m.test(p)
			lists = append(lists, apply("if", []string{test, m.list(then, nil, private), m.list(otherwise, nil, private)}))
		default:
			parts = append(parts, m.pattern(p, same))
		}
	}
	if len(parts) > 0 {
		lists = slices.Insert(lists, 0, "["+strings.Join(parts, ", ")+"]")
	}
	if len(lists) == 0 {
		return m.expand("$nothing")
	}
	return strings.Join(lists, " ++ ")
}

// test returns the condition of p as it was written, and its branches.
func (m *mobileWriter) test(p *calculus.Part) (condition string, then, otherwise calculus.Block) {
	switch {
	case p.Symbol != "":
		return apply(m.predicates[p.Symbol], []string{m.name(p.Names[0])}), p.Body, p.Else
	case p.Sugar == calculus.OfInequality:
		return m.name(p.Names[0]) + " != " + m.name(p.Names[1]), p.Else, p.Body
	}
	return m.name(p.Names[0]) + " == " + m.name(p.Names[1]), p.Body, p.Else
}

func (m *mobileWriter) writeProcess() {
	o := m.sys.Observer
	fill := map[string]string{}
	if o.Depth != system.Unbounded {
		fill["@param"], fill["@depth"] = ", $steps: Nat", ", "+strconv.Itoa(o.Depth)
		fill["@last"] = ",\n           $steps = Int2Nat($steps - 1)"
		fill["@open"], fill["@close"] = "\n     ($steps > 0) -> (", "\n     )"
		if fill["@step"] = ", $steps = Int2Nat($steps - 1)"; !o.Weak {
			fill["@silent"] = fill["@step"]
		}
	}
	text := regexp.MustCompile(`@\w+`).ReplaceAllStringFunc(mobileProcess, func(word string) string { return fill[word] })
	fmt.Fprint(m.out, "\n", m.expand(text), "\n")
	start := m.spawn(m.plan.Blocks[m.index], nil, "[]")
	wrap(m.out, m.expand("init $Process($merge("), "       ", words(start+", []), []"+fill["@depth"]+");"))
}
