package cast

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/base/english"
	"thornx/model"
	"thornx/verify"
)

// longestName is in characters.
const longestName = 28

// indexed matches the names that s{Boston} and l{0,1} get, s0, and numbers, but not two_words.
var indexed = regexp.MustCompile(`^(?:(.*?)_([\p{Lu}\p{Lo}\pN][\pL\pN\pM_']*)|(\pL*)(\pN+))$`)

// index returns the index in a name, or "".
func index(name string) string {
	if m := indexed.FindStringSubmatch(name); m != nil {
		return m[2] + m[4]
	}
	return ""
}

// family returns a name without its index.
func family(name string) string {
	if m := indexed.FindStringSubmatch(name); m != nil && m[1]+m[3] != "" {
		return m[1] + m[3]
	}
	return name
}

// name tells calls apart: by their own indices, by the index of an argument, by
// their arguments, or at last by counting.
func name(calls []*call) {
	families := map[string][]*call{}
	for _, k := range calls {
		families[family(k.Name)] = append(families[family(k.Name)], k)
	}
	for stem, members := range families {
		if len(members) == 1 {
			continue
		}
		ways := []func(*call) string{func(k *call) string { return index(k.Name) }}
		for i := range members[0].Args {
			ways = append(ways, func(k *call) string { return index(k.argument(i)) })
		}
		ways = append(ways, func(k *call) string { return strings.Join(k.Args, " ") })
		for i := range members[0].Args {
			ways = append(ways, func(k *call) string { return k.argument(i) })
		}
		for i, way := range ways {
			if indices := distinct(members, way); indices != nil {
				for j, k := range members {
					if k.component.Index = indices[j]; i == 0 {
						k.component.Family = stem
					}
				}
				break
			}
		}
	}
	components := make([]*Component, len(calls))
	for i, k := range calls {
		components[i] = k.component
	}
	number(components)
}

func (k *call) argument(i int) string {
	if i >= len(k.Args) {
		return ""
	}
	return k.Args[i]
}

// distinct returns a text for each call, or nil unless they all differ and are words or short.
// It drops the last indices where all have the same, as the n of router{i,n}.
func distinct(calls []*call, way func(*call) string) []string {
	texts, seen := make([]string, len(calls)), map[string]bool{}
	for i, k := range calls {
		texts[i] = way(k)
		if texts[i] == "" || seen[texts[i]] || len([]rune(texts[i])) > longestName && strings.ContainsAny(texts[i], " ,") {
			return nil
		}
		seen[texts[i]] = true
	}
	for {
		last := strings.LastIndex(texts[0], "_")
		if last <= 0 || strings.Contains(texts[0], " ") {
			return texts
		}
		common := texts[0][last:]
		if slices.ContainsFunc(texts, func(text string) bool { return !strings.HasSuffix(text, common) }) {
			return texts
		}
		for i := range texts {
			texts[i] = strings.TrimSuffix(texts[i], common)
		}
	}
}

// number counts the components that would have the same name.
func number(components []*Component) {
	alike := map[string][]*Component{}
	for _, c := range components {
		alike[c.Name()] = append(alike[c.Name()], c)
	}
	for _, same := range alike {
		for i, c := range same {
			if len(same) > 1 {
				c.Index = strings.TrimSpace(c.Index + " (" + strconv.Itoa(i+1) + ")")
			}
		}
	}
}

// head names a piece by its term, or by the start of a long one.
func head(p verify.Piece) string {
	if p.Role == verify.Choosing {
		return "chooser"
	}
	text := model.Format(p.Term, model.Unicode)
	if r, ok := p.Term.(*model.Receive); ok && len([]rune(text)) > longestName {
		short := *r
		short.Body = &model.Stop{}
		text = strings.TrimSuffix(model.Format(&short, model.Unicode), "𝟎") + "…"
	}
	return english.Excerpt(text, longestName, "…")
}

// Outline elides the bodies of long receivers, since states differ most in their packets.
func Outline(t model.Term) model.Term {
	switch t := t.(type) {
	case *model.Parallel:
		parts := make([]model.Term, len(t.Parts))
		for i, part := range t.Parts {
			parts[i] = Outline(part)
		}
		return model.Par(parts...)
	case *model.Restriction:
		return &model.Restriction{Binders: t.Binders, Body: Outline(t.Body)}
	case *model.Receive:
		if head := *t; len([]rune(model.Format(t, model.Unicode))) > 36 {
			head.Body = &model.Call{Name: model.N("…")}
			return &head
		}
	default:
	}
	return t
}
