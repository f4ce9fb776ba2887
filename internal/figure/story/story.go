// Package story describes a run as people tell it: who took which packet, who had
// sent that, and what was sent in turn. Reports put it in words, and figures draw it.
package story

import (
	"slices"

	"thornx/internal/base/english"
	"thornx/internal/figure/cast"
	"thornx/model"
	"thornx/verify"
)

// A Run is what one process has done so far.
type Run struct {
	Steps []*Step
	// At is the state that it has reached.
	At   *verify.State
	Cast *cast.Cast
	// Forwarders holds the wires whose moves were folded into the steps of others.
	Forwarders map[*cast.Component]bool

	start   *verify.State
	folding Folding
	turn    int
	packets map[int]*Packet
	// makers has the step that made each piece, and latest the last step of each component.
	makers map[int]*Step
	latest map[*cast.Component]*Step
	// mentions caches the names in each piece.
	mentions map[int][]cast.Occurrence
}

// Folding says which silent moves are told as part of the step that led to them.
// Those that forward a packet, or make a recursive call, decide nothing. Those within
// a component may, so that it matters to a bisimulation in which turn they are made.
type Folding uint8

// The foldings.
const (
	NoFolding Folding = iota
	WithinTurns
	AcrossTurns
)

// A Step is a move, with the moves that were folded into it.
type Step struct {
	// Who is nil for the observer, who takes a packet that leaves.
	Who    *cast.Component
	Action verify.Action
	// Took is nil if the step only goes on with a choice or a call.
	Took *Packet
	Sent []*Packet
	// Calls lists the recursive calls that the step makes.
	Calls []*model.Call
	// Changes, after [Run.NoteChanges], has equations for the parameters that those give new values.
	Changes []string
	// Chose says that the step made an internal choice.
	Chose bool
	// Turn counts the calls of [Run.Extend] before the one that made the step.
	Turn int

	// receiver is the ID of the piece that took the packet.
	receiver int
	drops    bool
}

// A Packet is one copy of a value on its way.
type Packet struct {
	Channel, Value string
	// Via lists the channels from which it was merely forwarded.
	Via []string
	// From is nil for a packet that was there from the start or is an Input, and To
	// is nil as long as nobody has taken it.
	From, To *Step
	Input    bool
}

// Loses reports whether the step makes its packet vanish.
func (s *Step) Loses() bool { return s.drops && s.Took != nil && len(s.Sent) == 0 }

// Duplicates reports whether the step only puts two of its packet back.
func (s *Step) Duplicates() bool {
	return s.Took != nil && len(s.Sent) == 2 && !slices.ContainsFunc(s.Sent, func(p *Packet) bool {
		return p.Channel != s.Took.Channel || p.Value != s.Took.Value
	})
}

// New returns a run that has made no move from a first state.
func New(start *verify.State, folding Folding) *Run {
	return WithCast(cast.New(start.Pieces()), start, folding)
}

// WithCast is [New] where the components of the start are known.
func WithCast(c *cast.Cast, start *verify.State, folding Folding) *Run {
	return &Run{
		At: start, start: start, Forwarders: map[*cast.Component]bool{}, Cast: c, folding: folding, packets: map[int]*Packet{},
		makers: map[int]*Step{}, latest: map[*cast.Component]*Step{}, mentions: map[int][]cast.Occurrence{},
	}
}

// Extend makes the moves of one turn. They may change earlier steps, by folding.
func (r *Run) Extend(path ...verify.Transition) {
	for _, move := range path {
		r.make(move)
		r.At = move.Target()
	}
	r.turn++
}

// NoteChanges works out the Changes of the steps so far. A parameter is the same
// in all definitions that a component goes through, if it has the same name.
func (r *Run) NoteChanges(m *model.Model) {
	type variable struct {
		of   *cast.Component
		name string
	}
	values := map[variable]string{}
	assign := func(who *cast.Component, calls ...*model.Call) (changes []string) {
		before, order := map[string]string{}, []string{}
		for _, call := range calls {
			p := m.Process(call.Name.Text)
			for i, arg := range call.Arguments() {
				if p == nil || i >= len(p.Params) {
					break
				}
				v := variable{who, p.Params[i].Text}
				if !slices.Contains(order, v.name) {
					before[v.name], order = values[v], append(order, v.name)
				}
				values[v] = model.FormatExpr(arg, model.Unicode)
			}
		}
		for _, name := range order {
			if now := values[variable{who, name}]; before[name] != "" && before[name] != now {
				changes = append(changes, name+" = "+english.Excerpt(now, longestValue, "…"))
			}
		}
		return changes
	}
	pieces, _ := r.start.Pieces()
	for _, p := range pieces {
		if call, ok := p.Term.(*model.Call); ok {
			assign(r.Cast.Of(p), call)
		}
	}
	for _, s := range r.Steps {
		s.Changes = assign(s.Who, s.Calls...)
	}
}

// Turn returns the steps of one turn.
func (r *Run) Turn(turn int) []*Step {
	return slices.DeleteFunc(slices.Clone(r.Steps), func(s *Step) bool { return s.Turn != turn })
}

// Preview returns the step that a move would be on its own.
func Preview(c *cast.Cast, move verify.Transition) *Step {
	r := &Run{Cast: c, packets: map[int]*Packet{}, makers: map[int]*Step{}, latest: map[*cast.Component]*Step{}}
	r.make(move)
	return r.Steps[0]
}

func newPacket(p verify.Piece) *Packet {
	send, ok := p.Term.(*model.Send)
	if !ok || p.Role != verify.Written {
		return nil
	}
	return &Packet{Channel: send.Channel.Text, Value: model.FormatExpr(send.Sent(), model.Unicode)}
}

func (r *Run) make(move verify.Transition) {
	e := move.Effect()
	step := &Step{Action: move.Action, Took: newPacket(e.Packet), Turn: r.turn}
	if move.Action.Kind == verify.Receiving {
		step.Took.Input = true
	} else if known := r.packets[e.Packet.ID]; known != nil {
		// A private channel has another name once it has left.
		known.Channel, known.Value = step.Took.Channel, step.Took.Value
		step.Took = known
	}
	if e.Receiver != nil {
		step.Who, step.receiver = r.Cast.Of(*e.Receiver), e.Receiver.ID
		if e.Packet.Role == verify.Recurring {
			step.Who = r.Cast.Of(e.Packet)
		}
	}
	into := r.foldInto(step, e)
	if into == nil {
		into, r.Steps, r.latest[step.Who] = step, append(r.Steps, step), step
		if step.Took != nil {
			step.Took.To = step
		}
	}
	var sent []*Packet
	for _, piece := range e.Made {
		r.makers[piece.ID] = into
		if call, ok := piece.Term.(*model.Call); ok {
			into.Calls = append(into.Calls, call)
		}
		if p := newPacket(piece); p != nil {
			p.From, r.packets[piece.ID], sent = into, p, append(sent, p)
			if into.Who != step.Who {
				p.Via, r.Forwarders[step.Who] = append(slices.Clip(step.Took.Via), step.Took.Channel), true
			}
		}
	}
	if i := slices.Index(into.Sent, step.Took); i >= 0 {
		into.Sent = slices.Replace(into.Sent, i, i+1, sent...)
	} else {
		into.Sent = append(into.Sent, sent...)
	}
	into.Chose = into.Chose || e.Packet.Role == verify.Choosing
	into.drops = into.drops || len(e.Made) == 0 && e.Receiver != nil && (e.Packet.Role == verify.Choosing || isFault(e.Receiver.Term))
}

func isFault(t model.Term) bool {
	switch t.(type) {
	case *model.Loser, *model.Duploser:
		return true
	default:
		return false
	}
}

// foldInto returns the earlier step that tells a move too, or nil.
func (r *Run) foldInto(step *Step, e verify.Effect) *Step {
	maker := r.makers[e.Packet.ID]
	if r.folding == NoFolding || step.Action.Kind != verify.Silent || maker == nil {
		return nil
	}
	inTime := r.folding == AcrossTurns || maker.Turn == r.turn
	switch e.Packet.Role {
	case verify.Recurring:
		return maker
	case verify.Choosing:
		if inTime {
			return maker
		}
	case verify.Written:
		isForwarded := step.Who.Kind == cast.Wire && r.isConfined(step.Took.Channel, func(p verify.Piece, use cast.Use) bool {
			return p.ID == e.Receiver.ID || use == cast.SentTo
		})
		isInternal := inTime && maker == r.latest[step.Who] && maker.receiver != e.Receiver.ID && r.isConfined(step.Took.Channel, func(p verify.Piece, _ cast.Use) bool {
			return r.Cast.Of(p) == step.Who
		})
		if isForwarded || isInternal {
			return maker
		}
	}
	return nil
}

// isConfined reports whether a channel is private, and all its uses are allowed.
func (r *Run) isConfined(channel string, allowed func(verify.Piece, cast.Use) bool) bool {
	pieces, private := r.At.Pieces()
	return slices.Contains(private, channel) && !slices.ContainsFunc(pieces, func(p verify.Piece) bool {
		if r.mentions[p.ID] == nil {
			r.mentions[p.ID] = new(cast.Uses).Of(p.Term)
		}
		return !cast.IsMachinery(p) && slices.ContainsFunc(r.mentions[p.ID], func(o cast.Occurrence) bool { return o.Name == channel && !allowed(p, o.Use) })
	})
}
