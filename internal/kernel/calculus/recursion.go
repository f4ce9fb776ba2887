package calculus

import (
	"slices"

	"thornx/model"
)

// A recursion is an outermost call of definitions that lead back to themselves. It is a
// restriction around private servers that run their bodies, and each call is a packet for one.
// A server is made for each way in which channels from outside are passed, so that the
// packets need not hold them, and it stays plain who receives on what.
type recursion struct {
	block *Block
	// inside is the first name that was bound within the recursion.
	inside Name
	// largest is the size of the largest argument of the outermost call. Larger lists are not fixed.
	largest  int32
	channels map[specialisation]Name
	// lists has the parameters for which a list of channels was fixed.
	lists   map[*model.Name]bool
	pending []func()
}

// A specialisation is a definition with a message that holds its fixed arguments.
type specialisation struct {
	process *model.Process
	fixed   Name
}

// spareServers is how many more servers a recursion may have than its largest argument has items.
const spareServers = 64

// recur expands a call of p, which is of the given recursive group.
func (e *expander) recur(b *Block, p *model.Process, group int, args []*Expr) {
	r, inner := e.recursions[group]
	if !inner {
		r = &recursion{block: b, inside: Name(len(e.u.names)), channels: map[specialisation]Name{}, lists: map[*model.Name]bool{}}
		for _, arg := range args {
			r.largest = max(r.largest, arg.size)
		}
		e.recursions[group] = r
	}
	channel, sent := e.server(r, p, args)
	e.send(b, OfRecursion, channel, together(sent))
	if !inner {
		for i := 0; i < len(r.pending); i++ {
			r.pending[i]()
		}
		delete(e.recursions, group)
	}
}

// together returns the one item, or else the tuple of them.
func together(items []*Expr) *Expr {
	if len(items) == 1 {
		return items[0]
	}
	return tuple(items...)
}

// server returns the channel of the server for a call, and the arguments that are sent to it.
func (e *expander) server(r *recursion, p *model.Process, args []*Expr) (channel Name, sent []*Expr) {
	fixed := slices.Repeat([]*Expr{ignored()}, len(args))
	for i, arg := range args {
		if param := &p.Params[i]; arg.size <= r.largest && e.isFixed(r, arg) || arg.Op == List && len(arg.Args) == 0 && r.lists[param] {
			fixed[i], r.lists[param] = arg, r.lists[param] || arg.Op == List
		}
	}
	key := specialisation{p, e.u.pack(e.u.abstract(tuple(fixed...), nil))}
	if _, made := r.channels[key]; !made && (len(r.channels) > spareServers+len(e.groups)+int(r.largest) || e.room < 0) {
		fixed = slices.Repeat([]*Expr{ignored()}, len(args))
		key.fixed = e.u.pack(e.u.abstract(tuple(fixed...), nil))
	}
	for i, arg := range args {
		if fixed[i].Op == wildcard {
			sent = append(sent, arg)
		}
	}
	channel, made := r.channels[key]
	if !made {
		channel = e.restrict(r.block, p.Name.Text, OfRecursion)
		call := e.within
		r.channels[key], r.pending = channel, append(r.pending, func() {
			e.within = call
			e.serve(r.block, channel, p, fixed)
		})
	}
	return channel, sent
}

// isFixed reports whether x is made of names from outside the recursion that may be channels.
func (e *expander) isFixed(r *recursion, x *Expr) bool {
	if x.Op == Leaf {
		info := e.u.names[x.Name]
		return info.Class == Free && info.Level != 0 || info.Class == Bound && x.Name < r.inside
	}
	return x.Op == listVariable || (x.Op == Tuple || x.Op == List || x.Op == cons) && len(x.Args) > 0 &&
		!slices.ContainsFunc(x.Args, func(item *Expr) bool { return !e.isFixed(r, item) })
}

func (e *expander) serve(b *Block, channel Name, p *model.Process, fixed []*Expr) {
	s, params := scope{}, &model.Tuple{}
	for i, param := range p.Params {
		if fixed[i].Op == wildcard {
			params.Items = append(params.Items, param)
		} else {
			s[param.Text] = fixed[i]
		}
	}
	var pattern model.Pattern = params
	if len(params.Items) == 1 {
		pattern = params.Items[0]
	}
	server := e.u.holding(&Part{Kind: Server, Sugar: OfRecursion, Names: []Name{channel}}, tuple(fixed...))
	e.receive(b, server, pattern, p.Body, s)
}
