package main

import (
	"fmt"
	"strings"

	"thornx/internal/app/draw"
	"thornx/internal/figure"
)

// advise adds to each note of a figure the flags that ask for more, and returns the notes.
func (f *drawFlags) advise(fig *figure.Figure) (notes []string) {
	advice := map[figure.Omission]string{
		figure.WindowStates: "; ask for more with --states N, --depth N and --inputs N",
		figure.GraphStates:  "; ask for more with --states N",
		figure.NetworkNodes: "; ask for more with --states N, or draw a part with --process",
		figure.RunSteps:     "; ask for more with --length N",
		figure.OtherSteps:   "; --step N picks another",
	}
	if f.limits.Depth != nil {
		advice[figure.GraphStates] += " and --depth N"
	}
	if !f.reduce.given {
		advice[figure.GraphStates] += ", or shrink the graph with --reduce strong, branching or weak"
	}
	for i, note := range fig.Notes {
		fig.Notes[i].Text += advice[note.Omission]
		notes = append(notes, fig.Notes[i].Text)
	}
	return notes
}

// otherItems says what was drawn, and what else could be.
func otherItems(in *loaded, drawn draw.Subject) figure.Note {
	var text string
	var claims, processes []string
	for _, c := range in.Claims {
		if c == drawn.Claim {
			text = "drew the claim " + c.Name.Text
		} else {
			claims = append(claims, c.Name.Text)
		}
	}
	for _, p := range in.Processes {
		if p == drawn.Process {
			text = "drew the process " + p.Name.Text
		} else {
			processes = append(processes, p.Name.Text)
		}
	}
	return figure.Note{Omission: figure.OtherItems, Text: text + picksFrom("--claim", claims) + picksFrom("--process", processes)}
}

func picksFrom(flag string, names []string) string {
	const most = 8
	if len(names) == 0 {
		return ""
	}
	if len(names) > most {
		names = append(names[:most:most], fmt.Sprintf("%d more", len(names)-most))
	}
	return "; " + flag + " picks from " + strings.Join(names, ", ")
}
