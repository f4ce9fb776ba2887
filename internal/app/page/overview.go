package page

import (
	"thornx/internal/base/english"
	"thornx/internal/figure"
)

// An Overview lists what a model holds, and what is known of it so far.
type Overview struct {
	File string `json:"file"`
	// Problems holds the errors in the files, each with its place and its line.
	// The rest is then from the last revision that had none.
	Problems string   `json:"problems"`
	Notes    []string `json:"notes,omitempty"`
	// Revision changes whenever the model does.
	Revision  int        `json:"revision"`
	Claims    []ClaimRow `json:"claims,omitempty"`
	Processes []string   `json:"processes,omitempty"`
}

// A ClaimRow is a claim, or a lemma of a theory.
type ClaimRow struct {
	Name  string `json:"name"`
	Place string `json:"place"`
	// Status is a verdict, or waiting, checking, cancelled or failed.
	Status string `json:"status"`
	// Remark says why a claim is skipped or its check failed, or gives a caveat.
	Remark string    `json:"remark"`
	Steps  []StepRow `json:"steps,omitempty"`
	// Decisive is the index of the step that settles the verdict.
	Decisive int `json:"decisive"`
	// Property says that the claim has a formula in place of a right side.
	Property bool `json:"property"`
}

// A StepRow is one step of a claim. Its verdict and grounds are empty until it is checked.
type StepRow struct {
	Statement string `json:"statement"`
	Verdict   string `json:"verdict"`
	Grounds   string `json:"grounds"`
}

// Overview returns how things stand, and a channel that is closed once that is out of date.
func (w *Workspace) Overview() (Overview, <-chan struct{}) {
	w.mu.Lock()
	defer w.mu.Unlock()
	o := Overview{File: figure.Printable(w.request.Path), Problems: w.problems}
	if r := w.current; r != nil {
		o.Revision = r.number
		for _, note := range r.Notes {
			o.Notes = append(o.Notes, note.Error())
		}
		for _, c := range r.claims {
			o.Claims = append(o.Claims, c.row())
		}
		o.Processes = r.runnable
	}
	return o, w.changed
}

func (c *claim) row() ClaimRow {
	row := ClaimRow{Name: c.Name, Place: c.Pos.String(), Status: string(c.progress), Remark: c.Reason, Property: c.Claim != nil && c.Claim.Formula != nil}
	for _, statement := range c.statements {
		row.Steps = append(row.Steps, StepRow{Statement: statement})
	}
	if c.progress == done {
		row.Status = string(c.Verdict())
	}
	if c.Result != nil {
		for i, r := range c.Result.Steps {
			row.Steps[i].Verdict, row.Steps[i].Grounds = string(r.Verdict), c.grounds[i]
		}
		for _, note := range c.Notes() {
			row.Remark += "Note: " + note + ". "
		}
		if row.Decisive = c.Result.Decisive(); c.Caveat != "" && c.Result.Steps[row.Decisive].Witness == nil {
			row.Remark = "Caveat: " + c.Caveat
		}
	}
	return row
}

// excerpt cuts short a term that is a whole large network.
func excerpt(text string) string {
	return english.Excerpt(figure.Line{{Style: figure.Math, Text: text}}.String(), 600, " …")
}
