package law

import (
	"slices"

	"thornx/internal/term"
)

// The variables of the table, spelt as upstream spells them.
var (
	a, b, c, x         = name("A"), name("B"), name("C"), name("X")
	bs, cs, ds, es, fs = name("Bs"), name("Cs"), name("Ds"), name("Es"), name("Fs")
	p, q, r            = name("𝒫"), name("𝒬"), name("ℛ")
	// These are bound: two private channels, two received values and a member of a list.
	t, u, v, w, m = name("t"), name("u"), name("x"), name("y"), name("c")

	// Channels, Values, Lists and Processes hold the free variables by kind.
	Channels  = []*term.Name{a, b, c}
	Values    = []*term.Name{x}
	Lists     = []*term.Name{bs, cs, ds, es, fs}
	Processes = []*term.Name{p, q, r}
)

// Table holds every law that needs no proof in a calculation, the special ones
// before those of which they are instances.
var Table = slices.Concat(
	[]*Law{
		BridgeShortcut, DistributorShortcut, ReceiverShortcut, Loop, Copies, Sidetrack, Split,
		SourceSwitch, TargetSwitch, LoserSwitch, DuplicatorSwitch, DistributorSwitch, SenderSwitch, ServerSwitch, ReceiverSwitch,
		Detour, LossyDetour, UnusedScope, ScopeSwap, LeftScope, RightScope, Expansion, ReceiverScope,
	},
	occasional,
	[]*Law{Relay, ListRelay, SharedRelay, LoopingRelay, Sink, ListSwitch},
	Dead,
	[]*Law{DeadReceiver, Unread, UnreadPacket, Delivery},
)

// Named returns the law of the table that has a name, or nil.
func Named(name string) *Law {
	if i := slices.IndexFunc(Table, func(l *Law) bool { return l.Name == name }); i >= 0 {
		return Table[i]
	}
	return nil
}

// Upstream's laws, as network-equivalences 445430b and thorn-calculus a7077e6 state them.
var (
	BridgeShortcut = weak("unidirectional_bridge_shortcut_redundancy", RestsOnSorry,
		par(bridge(a, b), bridge(b, c), bridge(a, c)), par(bridge(a, b), bridge(b, c)))
	DistributorShortcut = shortcut("distributor_shortcut_redundancy", RestsOnSorry, toList)
	ReceiverShortcut    = shortcut("repeated_receive_shortcut_redundancy", Sorry, server)

	Loop   = weak("loop_redundancy_under_duploss", Sorry, par(duplose(a), bridge(a, a)), duplose(a))
	Copies = weak("send_idempotency_under_duploss", Sorry, par(duplose(a), send(a), send(a)), par(duplose(a), send(a)))

	Sidetrack = weak("sidetrack_redundancy", Sorry,
		par(each(lose(m)), to(a, b, bs), bridge(a, b)), par(each(lose(m)), to(a, b, bs)))
	// Upstream states this for all lists, but with none only the left side can lose.
	Split = nonEmpty(bs, weak("distributor_split", Sorry,
		par(dup(a), each(lose(m)), to(a, bs)), par(dup(a), each(lose(m)), each(bridge(a, m)))))

	SourceSwitch      = switched("unidirectional_bridge_source_switch", RestsOnSorry, func(n *term.Name) *term.Term { return bridge(n, c) })
	TargetSwitch      = switched("unidirectional_bridge_target_switch", RestsOnSorry, func(n *term.Name) *term.Term { return bridge(c, n) })
	LoserSwitch       = switched("loss_channel_switch", RestsOnSorry, lose)
	DuplicatorSwitch  = switched("duplication_channel_switch", RestsOnSorry, dup)
	DistributorSwitch = switched("distributor_source_switch", RestsOnSorry, toList)
	SenderSwitch      = switched("send_channel_switch", Sorry, send)
	ServerSwitch      = switched("repeated_receive_channel_switch", Sorry, server)
	ReceiverSwitch    = switched("receive_channel_switch", Sorry, func(n *term.Name) *term.Term {
		return term.Input(term.Receive, n, v, apply(p, v))
	})

	Detour      = weak("detour_squashing", Sorry, term.New(both(a, t), t), bridge(a, a))
	LossyDetour = weak("duploss_detour_collapse", Sorry, term.New(par(duplose(t), both(a, t)), t), duplose(a))

	UnusedScope = strong("scope_redundancy", RestsOnSorry, term.New(apply(p), t), apply(p))
	ScopeSwap   = strong("new_channel_scope_extension", Proved, term.New(apply(p, t, u), t, u), term.New(apply(p, t, u), u, t))
	LeftScope   = strong("parallel_left_scope_extension", Proved,
		par(term.New(apply(p, t), t), apply(q)), term.New(par(apply(p, t), apply(q)), t))
	RightScope = strong("parallel_right_scope_extension", RestsOnSorry,
		par(apply(p), term.New(apply(q, t), t)), term.New(par(apply(p), apply(q, t)), t))

	// Upstream has this one as an equation.
	Expansion = strong("repeated_receive_family_expansion", Proved,
		server(a), term.Input(term.Receive, a, v, par(apply(p, v), server(a))))
	ReceiverScope = strong("receive_scope_extension", Proved,
		term.Input(term.Receive, a, v, term.New(apply(p, v, t), t)), term.New(term.Input(term.Receive, a, v, apply(p, v, t)), t))
)

// occasional has more of upstream's laws, which serve where one step is enough.
var occasional = []*Law{
	switched("duploss_channel_switch", RestsOnSorry, duplose),
	switched("bidirectional_bridge_source_switch", RestsOnSorry, func(n *term.Name) *term.Term { return both(n, c) }),
	switched("bidirectional_bridge_target_switch", RestsOnSorry, func(n *term.Name) *term.Term { return both(c, n) }),
	inner("loss", lose(a)),
	inner("duplication", dup(a)),
	inner("duploss", duplose(a)),
	inner("unidirectional_bridge", bridge(a, b)),
	inner("bidirectional_bridge", both(a, b)),
	inner("distributor", to(a, bs)),
	inner("repeated_receive", server(a)),
}

// Our own laws, for what upstream has none.
var (
	Relay = weak("private_relay", Own,
		term.New(par(to(a, bs, t, cs), to(t, ds)), t), to(a, bs, ds, cs))
	// ListRelay serves where Ds is a variable, to which nothing can be appended.
	ListRelay = weak("last_private_relay", Own,
		term.New(par(&term.Term{Op: term.Distributor, A: a, List: term.List{Items: []*term.Name{bs, t}}}, to(t, ds)), t), to(a, bs, ds))
	SharedRelay = weak("shared_private_relay", Own,
		term.New(par(to(a, bs, t, cs), to(b, es, t, fs), to(t, ds)), t), par(to(a, bs, ds, cs), to(b, es, ds, fs)))
	LoopingRelay = weak("looping_private_relay", Own,
		term.New(par(to(a, bs, t, cs), bridge(t, t), to(t, ds)), t), to(a, bs, ds, cs))
	Sink       = weak("private_sink", Own, term.New(par(to(a, bs, t, cs), duplose(t)), t), to(a, bs, cs))
	ListSwitch = weak("distributor_single_target_switch", Own,
		par(both(a, b), to(c, bs, a, cs)), par(both(a, b), to(c, bs, b, cs)))

	// Dead has the laws for a channel with one server, two and three.
	Dead = []*Law{dead("dead_channel", p), dead("dead_channel_with_two_servers", p, q), dead("dead_channel_with_three_servers", p, q, r)}

	DeadReceiver = strong("dead_receiver", Own, term.New(term.Input(term.Receive, t, v, apply(p, t, v)), t), par())

	Unread = strong("unread_channel", Own, term.New(to(a, bs, t, cs), t), to(a, bs, cs))
	// UnreadPacket and Delivery are about a packet on a private channel.
	UnreadPacket = strong("unread_packet", Own, term.New(send(t), t), par())
	Delivery     = weak("private_delivery", Own, term.New(par(send(t), to(t, bs)), t), each(send(m)))
)

func strong(name string, standing Standing, left, right *term.Term) *Law {
	return &Law{Name: name, Standing: standing, Left: left, Right: right}
}

func weak(name string, standing Standing, left, right *term.Term) *Law {
	return &Law{Name: name, Standing: standing, Weak: true, Left: left, Right: right}
}

func nonEmpty(list *term.Name, l *Law) *Law {
	l.NonEmpty = list
	return l
}

// shortcut says that beside A → B, a server at B makes the same one at A redundant.
func shortcut(name string, standing Standing, at func(*term.Name) *term.Term) *Law {
	return weak(name, standing, par(bridge(a, b), at(b), at(a)), par(bridge(a, b), at(b)))
}

// switched says that beside A ↔ B, a process may use B in place of A.
func switched(name string, standing Standing, at func(*term.Name) *term.Term) *Law {
	return weak(name, standing, par(both(a, b), at(a)), par(both(a, b), at(b)))
}

// inner says that a server need not start servers that stand beside it.
func inner(construct string, servers *term.Term) *Law {
	return strong("inner_"+construct+"_redundancy", RestsOnSorry,
		par(servers, term.Input(term.Repeat, c, w, par(servers, apply(q, w)))), par(servers, term.Input(term.Repeat, c, w, apply(q, w))))
}

// dead says that servers do nothing on a private channel to which nobody else sends.
func dead(name string, bodies ...*term.Name) *Law {
	servers := make([]*term.Term, len(bodies))
	for i, body := range bodies {
		servers[i] = term.Input(term.Repeat, t, v, apply(body, t, v))
	}
	return strong(name, Own, term.New(par(servers...), t), par())
}

var par = term.Par

func name(text string) *term.Name           { return &term.Name{Text: text} }
func bridge(from, to *term.Name) *term.Term { return term.Link(term.Bridge, from, to) }
func both(one, other *term.Name) *term.Term { return term.Link(term.TwoWay, one, other) }
func lose(n *term.Name) *term.Term          { return term.On(term.Loser, n) }
func dup(n *term.Name) *term.Term           { return term.On(term.Duplicator, n) }
func duplose(n *term.Name) *term.Term       { return term.On(term.Duploser, n) }
func send(n *term.Name) *term.Term          { return term.Link(term.Send, n, x) }
func server(n *term.Name) *term.Term        { return term.Input(term.Repeat, n, v, apply(p, v)) }
func toList(n *term.Name) *term.Term        { return to(n, cs) }

// to distributes to channels and lists, of which the last is a list.
func to(from *term.Name, targets ...*term.Name) *term.Term {
	last := len(targets) - 1
	return &term.Term{Op: term.Distributor, A: from, List: term.List{Items: targets[:last], Rest: targets[last]}}
}

// each is ∏ M ← Bs. body.
func each(body *term.Term) *term.Term {
	return &term.Term{Op: term.General, Binders: []*term.Name{m}, List: term.List{Rest: bs}, Parts: []*term.Term{body}}
}

func apply(process *term.Name, args ...*term.Name) *term.Term {
	call := term.On(term.Variable, process)
	for _, arg := range args {
		call.Args = append(call.Args, term.Argument{Name: arg})
	}
	return call
}
