package processtest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Protocols returns the text of two processes that do the same work, each behind
// random locks, credits, queues and repeaters. Now and then one of those is faulty.
func Protocols(seed int) (left, right string) {
	random := rand.New(rand.NewPCG(uint64(seed), 13))
	type job struct{ source, work, links int }
	jobs := make([]job, 1+random.IntN(4)/3)
	for i := range jobs {
		jobs[i] = job{random.IntN(6), random.IntN(7), random.IntN(6)}
	}
	var texts [2]string
	for side := range texts {
		p := &protocol{random: random}
		for _, j := range jobs {
			do := p.work(j.work)
			for range random.IntN(3 - side) {
				do = p.mechanism(do)
			}
			if j.links == 0 {
				do = p.repeater(do)
			}
			p.parts = append(p.parts, p.source(j.source, do))
		}
		texts[side] = strings.Join(p.parts, " | ")
		if len(p.private) > 0 {
			texts[side] = fmt.Sprintf("new %s. (%s)", strings.Join(p.private, " "), texts[side])
		}
	}
	if random.IntN(2) == 0 {
		return texts[1], texts[0]
	}
	return texts[0], texts[1]
}

type protocol struct {
	random         *rand.Rand
	private, parts []string
	binders        int
}

// A task gives the text of what is done with a value.
type task func(x string) string

// mostly returns the sound text, and now and then a faulty one.
func (p *protocol) mostly(sound string, faulty ...string) string {
	if p.random.IntN(10) > 0 {
		return sound
	}
	return faulty[p.random.IntN(len(faulty))]
}

func (p *protocol) binder() string {
	p.binders++
	return fmt.Sprint("x", p.binders)
}

func (p *protocol) channel() string {
	p.private = append(p.private, fmt.Sprint("t", len(p.private)))
	return p.private[len(p.private)-1]
}

// shared returns a private channel that starts with a packet, and is the same each time.
func (p *protocol) shared(name string) string {
	if !slices.Contains(p.private, name) {
		p.private, p.parts = append(p.private, name), append(p.parts, p.mostly(name+" ! m", name+" ! m | "+name+" ! m", name+" ! m | lose "+name))
	}
	return name
}

func (p *protocol) receive(channel, how string, do task) string {
	x := p.binder()
	return fmt.Sprintf("%s %s %s. (%s)", channel, how, x, do(x))
}

func (p *protocol) source(kind int, do task) string {
	switch kind {
	case 0:
		return do("m")
	case 1:
		return p.receive("a", "?", do)
	}
	return p.receive("a", p.mostly("?*", "?"), do)
}

func (p *protocol) work(kind int) task {
	return func(x string) string {
		switch kind {
		case 0:
			return fmt.Sprintf("b ! %s | c ! %s", x, p.mostly(x, "m"))
		case 1:
			return fmt.Sprintf("if %s = m then b ! m else %s ! %[1]s", x, p.mostly("c", "b"))
		case 2:
			return p.receive("c", "?", func(y string) string { return fmt.Sprintf("if %s = %s then 0 else b ! %[2]s", p.mostly(x, "m"), y) })
		case 3:
			cell := p.shared("cell")
			return p.receive(cell, "?", func(y string) string { return fmt.Sprintf("b ! %s | %s ! %s", y, cell, p.mostly(x, y)) })
		}
		return "b ! " + x
	}
}

// queue returns the task of handing the value to a receiver of its own.
func (p *protocol) queue(do task) (channel string, send task) {
	t := p.channel()
	server := p.receive(t, p.mostly("?*", "?"), do)
	p.parts = append(p.parts, server)
	return t, func(x string) string { return t + " ! " + x }
}

func (p *protocol) mechanism(do task) task {
	lock := func() string { return p.shared(fmt.Sprint("lock", p.random.IntN(2))) }
	release := func(l, x string) string { return p.mostly(l+" ! m", "0", l+" ! "+x, lock()+" ! m") }
	switch p.random.IntN(6) {
	case 0:
		t, send := p.queue(do)
		p.parts = append(p.parts, p.mostly(t+" -> "+t, "lose "+t, "dup "+t, t+" -> b"))
		return send
	case 1:
		l, next := lock(), p.channel()
		p.parts = append(p.parts, l+" -> "+next, p.mostly(next+" -> "+l, "0", next+" => ["+l+", "+l+"]"))
		return func(x string) string {
			return p.receive(l, "?", func(string) string { return do(x) + " | " + next + " ! m" })
		}
	case 2:
		l, ack := lock(), p.channel()
		_, send := p.queue(func(x string) string { return do(x) + " | " + release(ack, x) })
		return func(x string) string {
			return p.receive(l, "?", func(string) string {
				return send(x) + " | " + p.receive(ack, "?", func(string) string { return l + " ! m" })
			})
		}
	case 3:
		return func(x string) string {
			r := "r" + p.binder()
			return fmt.Sprintf("new %s. (%[1]s ! %s | %s)", r, x, p.receive(r, "?", do))
		}
	}
	l := lock()
	return func(x string) string {
		return p.receive(l, "?", func(y string) string { return do(p.mostly(x, y)) + " | " + release(l, x) })
	}
}

// repeater does a task for ever, at once or over a lossy link.
func (p *protocol) repeater(do task) task {
	k := p.channel()
	if p.random.IntN(3) > 0 {
		var l string
		l, do = p.queue(do)
		p.parts = append(p.parts, p.mostly("lose "+l, "lose "+k, "0", "lose "+l+" | lose "+k))
	}
	server := p.receive(k, "?*", func(x string) string { return do(x) + " | " + k + " ! " + p.mostly(x, "m") })
	p.parts = append(p.parts, server)
	return func(x string) string { return k + " ! " + x }
}
