package report

import (
	"encoding/json"
	"io"
	"strconv"

	"thornx/export/mcrl2"
	"thornx/internal/figure/story"
	"thornx/model"
	"thornx/verify"
)

type jsonClaim struct {
	Name      string          `json:"name"`
	Verdict   verify.Verdict  `json:"verdict"`
	Statement string          `json:"statement,omitempty"`
	Place     string          `json:"place,omitempty"`
	Sorry     *bool           `json:"sorry,omitempty"`
	Caveat    string          `json:"caveat,omitempty"`
	Method    verify.Method   `json:"method,omitempty"`
	Bounds    *jsonBounds     `json:"bounds,omitempty"`
	Instance  verify.Instance `json:"instance,omitempty"`
	Witness   *jsonWitness    `json:"witness,omitempty"`
	Reason    string          `json:"reason,omitempty"`
	Notes     []string        `json:"notes,omitempty"`
	Obstacle  *jsonObstacle   `json:"obstacle,omitempty"`
	Explained string          `json:"explanation,omitempty"`
	Step      int             `json:"step,omitempty"`
	Steps     []jsonClaim     `json:"steps,omitempty"`
}

type jsonBounds struct {
	Depth     int               `json:"depth"`
	Values    []string          `json:"values,omitempty"`
	Instances []verify.Instance `json:"instances,omitempty"`
	States    int               `json:"states,omitempty"`
	Growing   bool              `json:"growing,omitempty"`
	Samples   []jsonSample      `json:"samples,omitempty"`
}

type jsonSample struct {
	Channel string   `json:"channel"`
	Traded  bool     `json:"traded,omitempty"`
	Values  []string `json:"values"`
}

type jsonWitness struct {
	Side    verify.Side `json:"side"`
	Trace   []string    `json:"trace,omitempty"`
	Formula string      `json:"formula"`
	MCF     string      `json:"mcf"`
	Story   []jsonTurn  `json:"story"`
	Truths  []jsonTruth `json:"predicates,omitempty"`
	Run     []string    `json:"run,omitempty"`
	Fails   string      `json:"fails,omitempty"`
	Waiting []jsonWait  `json:"waiting,omitempty"`
}

type jsonWait struct {
	Component string   `json:"component"`
	Channels  []string `json:"channels"`
}

type jsonTruth struct {
	Predicate string `json:"predicate"`
	Value     string `json:"value"`
	Holds     bool   `json:"holds"`
}

type jsonObstacle struct {
	Left   string      `json:"left"`
	Right  string      `json:"right"`
	Side   verify.Side `json:"side"`
	Action string      `json:"action"`
}

type jsonTurn struct {
	Side   verify.Side `json:"side"`
	Action string      `json:"action"`
	Path   []jsonMove  `json:"path"`
	Reply  []jsonMove  `json:"reply"`
	Stuck  bool        `json:"stuck"`
}

type jsonMove struct {
	Action string `json:"action"`
	Term   string `json:"term"`
}

// WriteJSON writes the verdicts on entries about m. To explain, it adds the evidence in words.
func WriteJSON(w io.Writer, m *model.Model, entries []*Entry, explain bool, style Style) error {
	e := &encoder{model: m, explain: explain, style: style}
	claims := e.entries(entries)
	if e.err != nil {
		return e.err
	}
	return PrintJSON(w, map[string][]jsonClaim{"claims": claims})
}

// PrintJSON writes a value as every command does: indented, and with < and > as they are.
func PrintJSON(w io.Writer, value any) error {
	out := json.NewEncoder(w)
	out.SetEscapeHTML(false)
	out.SetIndent("", "  ")
	return out.Encode(value)
}

type encoder struct {
	model   *model.Model
	explain bool
	style   Style
	err     error
}

func (e *encoder) entries(entries []*Entry) []jsonClaim {
	claims := []jsonClaim{}
	for _, entry := range entries {
		c := jsonClaim{Verdict: Skipped, Reason: entry.Reason}
		if entry.Result != nil {
			c = e.claim(entry)
		}
		if c.Name = entry.Name; entry.Pos.Line > 0 {
			c.Place = entry.Pos.String()
		}
		if entry.Lemma {
			c.Sorry, c.Caveat = &entry.Sorry, entry.caveat()
		}
		if len(entry.Steps) > 0 {
			c.Step, c.Steps = 0, e.entries(entry.Steps)
		}
		claims = append(claims, c)
	}
	return claims
}

// claim gives a chain the fields of the step that decides its verdict.
func (e *encoder) claim(entry *Entry) jsonClaim {
	r := entry.Result
	if len(r.Steps) == 1 {
		return e.step(entry.Name, entry, 0)
	}
	var steps []jsonClaim
	for i := range r.Steps {
		steps = append(steps, e.step(entry.Name+"."+strconv.Itoa(i+1), entry, i))
	}
	c := jsonClaim{Verdict: verify.Proved, Method: "chain"}
	if r.Verdict != verify.Proved {
		c = steps[r.Decisive()]
		c.Step = r.Decisive() + 1
	}
	c.Statement, c.Steps = entry.Claim.Format(model.Unicode), steps
	return c
}

func (e *encoder) step(name string, entry *Entry, index int) jsonClaim {
	r := entry.Result.Steps[index]
	c := jsonClaim{Name: name, Verdict: r.Verdict, Statement: r.Step.Format(model.Unicode), Method: r.Method, Instance: r.Instance, Reason: Reason(r), Notes: r.Notes}
	if r.Proof == nil && r.Witness == nil {
		c.Bounds = &jsonBounds{Depth: r.Depth, Values: r.Values, Instances: r.Instances}
		c.Bounds.States, c.Bounds.Growing = r.States, r.Growing
		for _, s := range r.Samples {
			c.Bounds.Samples = append(c.Bounds.Samples, jsonSample(s))
		}
	} else if e.explain {
		c.Explained = entry.tell(index, e.style)
	}
	if o := r.Obstacle; o != nil {
		c.Obstacle = &jsonObstacle{spell(o.Left), spell(o.Right), o.Side, o.Action.String()}
	}
	if w := r.Witness; w != nil {
		c.Witness = &jsonWitness{Side: w.Side, Trace: trace(w), Formula: formula(w), Story: []jsonTurn{}}
		var err error
		if c.Witness.MCF, err = mcrl2.Formula(e.model, r); err != nil {
			e.err = err
		}
		c.Witness.addRun(e.model, r)
		for _, t := range w.Truths {
			c.Witness.Truths = append(c.Witness.Truths, jsonTruth(t))
		}
		for _, t := range w.Story {
			c.Witness.Story = append(c.Witness.Story, jsonTurn{t.Side, t.Action.String(), moves(t.Path), moves(t.Reply), t.Stuck})
		}
	}
	return c
}

func (j *jsonWitness) addRun(m *model.Model, r verify.StepResult) {
	var run *story.Run
	var end story.End
	if r.Step.Relation.IsProperty() {
		run, end = story.OfProperty(r, true)
	} else {
		run = story.OfWitness(r, true)[sideIndex(r.Witness.Side)]
	}
	run.NoteChanges(m)
	for _, s := range run.Steps {
		if !s.IsIdle() {
			j.Run = append(j.Run, s.String())
		}
	}
	if end.Cause != nil {
		j.Fails = model.FormatFormula(end.Cause, model.Unicode)
	}
	for _, w := range end.Waits {
		j.Waiting = append(j.Waiting, jsonWait{w.Who.Name(), w.Channels})
	}
}

func moves(path []verify.Move) []jsonMove {
	all := []jsonMove{}
	for _, m := range path {
		all = append(all, jsonMove{m.Action.String(), model.Format(m.Target, model.Unicode)})
	}
	return all
}
