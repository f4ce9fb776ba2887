package mcrl2

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"thornx/internal/kernel/calculus"
	"thornx/model"
)

func list(items []string) string { return "[" + strings.Join(items, ", ") + "]" }

// equation writes one, of which only the left side is expanded.
func (m *mobileWriter) equation(left, right string) {
	wrap(m.out, "     "+m.expand(left)+" = ", "       ", words(right+";"))
}

// writeNames tells the observer of the model's names.
func (m *mobileWriter) writeNames(met []string) {
	observed, levels := map[calculus.Name]bool{}, map[int][]string{0: m.identifiers(m.sys.Observer.Values)}
	for _, c := range m.sys.Observer.Channels {
		level := m.u.Info(c).Level
		observed[c], levels[level] = true, append(levels[level], m.name(c))
	}
	channel, level := m.expand("$c"), m.expand("$l")
	named, carried := "[]", "0"
	for _, l := range slices.Backward(slices.Sorted(maps.Keys(levels))) {
		if len(levels[l]) > 0 {
			named = fmt.Sprintf("if(%s == %d, %s, %s)", level, l, list(levels[l]), named)
		}
		if l == model.Recursive || l > 1 {
			carried = fmt.Sprintf("if(%s in %s, %d, %s)", channel, list(levels[l]), max(l-1, model.Recursive), carried)
		}
	}
	uses := m.expand("!$is_private($c)")
	if ignored := slices.DeleteFunc(slices.Clone(m.plan.Channels), func(c calculus.Name) bool { return observed[c] }); len(ignored) > 0 {
		uses += fmt.Sprintf(" && !(%s in %s)", channel, list(m.identifiers(ignored)))
	}
	fresh := m.expand("$f(#$ms + 1)")
	if met != nil {
		fresh = list(met) + m.expand(".(#$ms)")
	}
	m.printf("\n%% The names of this model.\nvar  $c: $Name;  $l: Int;  $ms: List($Met);\neqn\n")
	m.equation("$named($l)", named)
	m.equation("$carried($c, [])", carried)
	m.equation("$uses($c)", uses)
	m.equation("$fresh($ms)", fresh)
}

func (m *mobileWriter) writePredicates() {
	for _, predicate := range m.u.Predicates() {
		id := m.predicates[predicate]
		m.printf("\nmap  %s: $Name -> Bool;\nvar  $c: $Name;\n", id)
		wrap(m.out, fmt.Sprintf(m.expand("eqn  %s($c) = $c in "), id), "       ", words(list(m.satisfying(predicate))+";"))
	}
}
