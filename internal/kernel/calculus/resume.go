package calculus

import (
	"slices"

	"thornx/model"
)

// Restricted returns the block ν private. parts, for parts whose restrictions were hoisted.
func (u *Universe) Restricted(private []Name, parts []*Part) (b Block) {
	u.newCopier().block(&b, Block{private, parts})
	return b
}

// Packet quotes the packet that is passed on in a silent move of molecules.
func (q *Quoter) Packet(r *Rule) (packet *model.Send) {
	from := q.u.molecules[r.Needs[0].ID]
	var sender Atom
	if i := slices.Index(from.moves.silent, r); i >= 0 {
		sender = from.Atoms[from.moves.inside[i][0]]
	}
	for _, i := range from.moves.senders {
		to := q.u.molecules[r.Needs[len(r.Needs)-1].ID]
		for _, j := range to.moves.receivers {
			if q.u.meetings[meeting{from.id, int32(i), to.id, int32(j)}] == r {
				sender = from.Atoms[i]
			}
		}
	}
	q.bind(locals(len(from.Fresh)), from.Fresh, func([]model.Name) {
		packet = &model.Send{Channel: q.name(sender.channel()), Value: q.name(sender.name(sender.Shape.Names[1]))}
	})
	return packet
}
