package theory

// A survey collects, while the theories are read, the facts that they name and the
// gaps of the outermost one.
type survey struct {
	// facts are in the order in which they can first be cited.
	facts []*fact
	gaps  []*gap
	// imports holds the names of all theories that are imported, found or not.
	imports map[string]bool
	// changesSimps says that something was added to thorn_simps, outside the libraries.
	changesSimps bool
}

// A gap is a sorry with all that is known at its place.
type gap struct {
	*command
	prefix
	lemma string
	// goals is nil if they are not known.
	goals   []*statement
	scope   *scope
	assumed *assumption
	// facts counts those that stand before the gap.
	facts   int
	opening *command
}

func isSorry(keyword string) bool { return keyword == "sorry" || keyword == `\<proof>` }

// noteOpening keeps track of where a top-level item starts. A text belongs to what follows it.
func (t *theory) noteOpening(c *command) {
	switch previous := t.opening; {
	case len(t.blocks) > 0 || proofCommands[c.keyword] || neutralCommands[c.keyword] && c.keyword != "text":
		if previous != nil && previous.keyword == "text" {
			t.opening = nil
		}
	case previous != nil && (previous.keyword == "text" || t.private):
		t.opening = &command{keyword: c.keyword, before: previous.before}
	default:
		t.opening = c
	}
}

// noteGap records a sorry, which ends the given frame unless that is nil.
func (t *theory) noteGap(c *command, f *frame) {
	if t.survey == nil || len(t.reading) > 1 {
		return
	}
	g := &gap{command: c, facts: len(t.survey.facts)}
	if f != nil {
		g.lemma, g.opening = t.lemmas[len(t.lemmas)-1].name, t.proof.opening
		g.prefix, g.goals, g.scope, g.assumed = f.prefix, f.goals, f.scope, f.scope.assumed
	}
	t.count(statementTokens, c.pos)
	t.survey.gaps = append(t.survey.gaps, g)
}
