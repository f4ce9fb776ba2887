package load

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"thornx/import/isabelle"
	"thornx/model"
)

// narrow keeps the named claims and processes, if any are named.
func (in *Input) narrow(claims, processes []string) error {
	if len(claims)+len(processes) == 0 {
		return nil
	}
	claimName := func(c *model.Claim) string { return c.Name.Text }
	processName := func(p *model.Process) string { return p.Name.Text }
	lemmaName := func(l isabelle.Lemma) string { return l.Name }
	haveClaims, haveProcesses := names(in.Claims, claimName), names(in.Model.Processes, processName)
	if in.Theory != nil {
		haveClaims = names(in.Lemmas, lemmaName)
	}
	wantClaims, claimErr := choose(claims, choice{"claim", haveClaims}, choice{"process", haveProcesses})
	wantProcesses, processErr := choose(processes, choice{"process", haveProcesses}, choice{"claim", haveClaims})
	in.Claims = keep(in.Claims, claimName, wantClaims)
	in.Lemmas = keep(in.Lemmas, lemmaName, wantClaims)
	in.Processes = keep(in.Model.Processes, processName, wantProcesses)
	in.narrowed = true
	return errors.Join(claimErr, processErr)
}

func names[D any](list []D, name func(D) string) []string {
	all := make([]string, len(list))
	for i, d := range list {
		all[i] = name(d)
	}
	return all
}

func keep[D any](list []D, name func(D) string, wanted map[string]bool) []D {
	return slices.DeleteFunc(slices.Clone(list), func(d D) bool { return !wanted[name(d)] })
}

// A choice is the names that one flag can select.
type choice struct {
	kind  string
	names []string
}

func choose(typed []string, from, other choice) (map[string]bool, error) {
	wanted := map[string]bool{}
	var errs []error
	for _, name := range typed {
		if word, size := model.ScanWord(name); size == len(name) {
			name = word
		}
		if wanted[name] = true; !slices.Contains(from.names, name) {
			errs = append(errs, fmt.Errorf("there is no %s %q; %s", from.kind, name, advice(name, from, other)))
		}
	}
	return wanted, errors.Join(errs...)
}

func advice(name string, from, other choice) string {
	const listed = 8
	switch meant := model.Suggest(name, from.names); {
	case slices.Contains(other.names, name):
		return fmt.Sprintf("it is a %s, so use --%[1]s", other.kind)
	case meant != "":
		return "did you mean " + meant + "?"
	case len(from.names) == 0:
		return "the model has none"
	case len(from.names) > listed:
		return fmt.Sprintf("the model has %s and %d more", strings.Join(from.names[:listed], ", "), len(from.names)-listed)
	}
	return "the model has " + strings.Join(from.names, ", ")
}

// Selection returns a model of what is selected, with all other declarations
// but only the definitions that the selection uses.
func (in *Input) Selection() *model.Model {
	if !in.narrowed {
		return in.Model
	}
	used := map[string]bool{}
	var pending []model.Term
	for _, c := range in.Claims {
		pending = append(pending, c.Terms...)
	}
	for _, p := range in.Processes {
		pending = append(pending, &model.Call{Name: p.Name})
	}
	for len(pending) > 0 {
		t := pending[len(pending)-1]
		pending = append(pending[:len(pending)-1], model.Subterms(t)...)
		if call, ok := t.(*model.Call); ok && !used[call.Name.Text] {
			if p := in.Model.Process(call.Name.Text); p != nil {
				used[call.Name.Text], pending = true, append(pending, p.Body)
			}
		}
	}
	processes := keep(in.Model.Processes, func(p *model.Process) string { return p.Name.Text }, used)
	return &model.Model{
		Values: in.Model.Values, Variables: in.Model.Variables, Processes: processes, Claims: in.Claims,
		Types: in.Model.Types, Channels: in.Model.Channels, Functions: in.Model.Functions,
	}
}

// CheckProcessSizes is for a command that expands each selected process by
// itself. Validation counts a definition only within its callers, and a long
// chain of definitions is small that way but quadratic this way.
func (in *Input) CheckProcessSizes() error {
	bodies := make([]model.Term, len(in.Processes))
	for i, p := range in.Processes {
		bodies[i] = p.Body
	}
	if in.Model.Size(bodies...) > model.MaxTotalSize {
		return fmt.Errorf("the %d processes together expand to more than the limit of %d million terms and names; select some with --process or --claim",
			len(bodies), model.MaxTotalSize/1_000_000)
	}
	return nil
}
