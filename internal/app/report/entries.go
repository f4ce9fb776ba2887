package report

import (
	"io"
	"strconv"

	"thornx/export/mcrl2"
	"thornx/import/isabelle"
	"thornx/internal/app/load"
	"thornx/internal/app/outdir"
	"thornx/model"
)

// Entries lists the selected claims or lemmas, unchecked. With steps, a lemma
// has those of its proof.
func Entries(in *load.Input, steps bool) (entries []*Entry) {
	if in.Theory != nil {
		return lemmaEntries(in.Lemmas, steps)
	}
	for _, c := range in.Claims {
		entries = append(entries, &Entry{Name: c.Name.Text, Pos: c.Name.Pos, Claim: c, model: in.Model})
	}
	return entries
}

func lemmaEntries(lemmas []isabelle.Lemma, steps bool) (entries []*Entry) {
	for _, l := range lemmas {
		e := &Entry{Name: l.Name, Pos: l.Pos, Claim: l.Claim, Reason: l.Skipped, Lemma: true, Sorry: l.Sorry, Caveat: l.Caveat}
		if steps {
			e.Steps = lemmaEntries(l.Steps, steps)
		}
		entries = append(entries, e)
	}
	return entries
}

// WriteMCFs adds a formula file for each witness.
func WriteMCFs(d *outdir.Dir, m *model.Model, entries []*Entry) error {
	entries = Flatten(entries)
	var names []string
	for _, e := range entries {
		names = append(names, e.Name)
	}
	stems := outdir.ClaimStems(m, names...)
	for _, e := range entries {
		if e.Result == nil {
			continue
		}
		for i, r := range e.Result.Steps {
			if r.Witness == nil {
				continue
			}
			stem := stems[e.Name]
			if len(e.Result.Steps) > 1 {
				stem += "." + strconv.Itoa(i+1)
			}
			err := d.Add(stem+".mcf", 0o644, func(w io.Writer) error {
				text, err := mcrl2.Formula(m, r)
				if err == nil {
					_, err = io.WriteString(w, "% This holds of the "+string(r.Witness.Side)+" side only.\n"+text+"\n")
				}
				return err
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}
