package isar

import (
	"cmp"
	"slices"
	"strings"
)

// calculate extends the calculation by the latest fact.
func (b *block) calculate(final bool) {
	result := *b.this
	var f *failure
	switch both := join(cmp.Or(b.calculation, &factList{}), b.this); {
	case both.trouble != nil:
		result = both
	case b.calculation != nil:
		f = try(func() { result.facts = []fact{transitivity(both.facts)} })
	case final:
		f = rejection("finally follows no also")
	}
	if f != nil {
		result.trouble = &failure{Outside, "a broken calculation"}
	}
	if b.calculation = &result; final {
		b.chained, b.calculation = result, nil
	}
	if f != nil {
		panic(f)
	}
}

// transitivity has upstream's rules: each bisimilarity goes with itself and with
// equality, but not with the other.
func transitivity(facts []fact) fact {
	relations := []string{strong, weak, equal}
	if len(facts) != 2 || slices.ContainsFunc(facts, func(f fact) bool {
		return len(f.premises) > 0 || f.conclusion.open || !f.conclusion.isBinary(relations...)
	}) {
		leave("a calculation with other than %s", strings.Join(relations, ", "))
	}
	first, second := facts[0].conclusion, facts[1].conclusion
	relation := first.head()
	if relation.name == equal {
		relation = second.head()
	}
	if !second.isBinary(relation.name, equal) || !first.arg.is(second.fun.arg) {
		reject("no rule of transitivity joins the steps")
	}
	joined := apply(relation, first.fun.arg, second.arg)
	if joined.is(first) || joined.is(second) {
		reject("a step leaves the calculation as it was")
	}
	return fact{conclusion: joined}
}
