package figure

import "thornx/model"

// A use is what a term does with a name.
type use uint8

const (
	sentTo use = iota
	receivedFrom
	// held names are sent, compared, or passed to a process variable.
	held
	usedAsVariable
)

// walkUses visits each free occurrence of a name in an expanded term. Bound
// counts the binders of each name around t.
func walkUses(t model.Term, bound map[string]int, visit func(model.Name, use)) {
	each := func(u use, names ...model.Name) {
		for _, name := range names {
			if bound[name.Text] == 0 {
				visit(name, u)
			}
		}
	}
	under := func(body model.Term, binders ...model.Name) {
		for _, b := range binders {
			bound[b.Text]++
		}
		walkUses(body, bound, visit)
		for _, b := range binders {
			bound[b.Text]--
		}
	}
	switch t := t.(type) {
	case *model.Send:
		each(sentTo, t.Channel)
		each(held, t.Value)
	case *model.Receive:
		each(receivedFrom, t.Channel)
		under(t.Body, t.Binder)
	case *model.Parallel:
		for _, part := range t.Parts {
			under(part)
		}
	case *model.Restriction:
		under(t.Body, t.Binders...)
	case *model.GeneralParallel:
		// What is done with the binder is done with the list.
		walkUses(t.Body, bound, func(name model.Name, u use) {
			if name.Text == t.Binder.Text {
				each(u, listed(t.List)...)
			} else {
				visit(name, u)
			}
		})
	case *model.Condition:
		each(held, t.Left, t.Right)
		under(t.Then)
		under(t.Else)
	case *model.Distributor:
		each(receivedFrom, t.Source)
		each(sentTo, listed(t.Targets)...)
	case *model.Bridge:
		each(receivedFrom, t.Source)
		each(sentTo, t.Target)
		if t.TwoWay {
			each(receivedFrom, t.Target)
			each(sentTo, t.Source)
		}
	case *model.Loser:
		each(receivedFrom, t.Channel)
	case *model.Duplicator:
		each(receivedFrom, t.Channel)
		each(sentTo, t.Channel)
	case *model.Duploser:
		each(receivedFrom, t.Channel)
		each(sentTo, t.Channel)
	case *model.Call:
		visit(t.Name, usedAsVariable)
		for _, arg := range t.Args {
			switch arg := arg.(type) {
			case model.Name:
				each(held, arg)
			case model.List:
				each(held, listed(arg)...)
			}
		}
	}
}
