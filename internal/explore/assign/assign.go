// Package assign reads the equations by which a user chooses an instance, such as bs = [b, c].
package assign

import (
	"errors"
	"fmt"
	"strings"

	"thornx/internal/explore/space"
	"thornx/internal/lang/flat"
	"thornx/internal/lang/syntax"
	"thornx/model"
)

// Chosen returns the typical problem for an instance that is given as a value or,
// if that is nil, by equations.
func Chosen(f *space.Family, in *space.Instance, equations []string) (*space.Problem, error) {
	if in != nil {
		return f.Typical(*in)
	}
	read, err := readInstance(f.Model(), equations)
	if err != nil {
		return nil, err
	}
	return f.Typical(read)
}

// readInstance reads the equations that [space.Instance.Equations] writes, in either
// spelling. The body of a process may be any term over the model's definitions.
func readInstance(m *model.Model, equations []string) (space.Instance, error) {
	var in space.Instance
	for _, equation := range equations {
		if err := readEquation(&in, m, equation); err != nil {
			return space.Instance{}, fmt.Errorf("the instance %q: %w", equation, err)
		}
	}
	return in, nil
}

func readEquation(in *space.Instance, m *model.Model, equation string) error {
	head, body, ok := strings.Cut(equation, "=")
	words, body := strings.Fields(head), strings.TrimSpace(body)
	if !ok || len(words) == 0 {
		return errors.New("it is no equation such as bs = [b, c] or P x = p ! x")
	}
	if inner, isList := strings.CutPrefix(body, "["); isList {
		inner, closed := strings.CutSuffix(inner, "]")
		l := space.List{Name: words[0]}
		for item := range strings.SplitSeq(inner, ",") {
			if item = strings.TrimSpace(item); isName(item) {
				l.Items = append(l.Items, item)
			} else if strings.TrimSpace(inner) != "" {
				return fmt.Errorf("%q is no name", item)
			}
		}
		if !closed || len(words) > 1 {
			return errors.New("a list is written as bs = [b, c]")
		}
		in.Lists = append(in.Lists, l)
		return nil
	}
	if m.Variable(words[0]) == nil && len(words) == 2 && (body == "true" || body == "false") {
		in.Truths = append(in.Truths, space.Truth{Predicate: words[0], Value: strings.TrimPrefix(words[1], space.AnyValue), Holds: body == "true"})
		return nil
	}
	if m.Variable(words[0]) == nil {
		return fmt.Errorf("%s is no process variable of the model", words[0])
	}
	f := syntax.Read(func(b *syntax.Builder) {
		nowhere := func(int) model.Pos { return model.Pos{} }
		b.Process(syntax.Text{Content: head, Place: nowhere}, &syntax.Text{Content: body, Place: nowhere})
	})
	// The variable is declared in the model, so its definition is written out under another name.
	name := space.UnusedName(m, words[0])
	for _, p := range f.Processes {
		if p.Name.Text = name; len(p.Indices) > 0 {
			return errors.New("a process variable takes no indices")
		}
	}
	read, faults := flat.Write(flat.Input{Given: m, Files: []*syntax.File{f}})
	if len(faults) > 0 {
		return model.JoinErrors(faults)
	}
	p := read.Process(name)
	in.Processes = append(in.Processes, &model.Process{Name: model.N(words[0]), Params: p.Params, Body: p.Body})
	return nil
}

func isName(text string) bool {
	_, size := model.ScanWord(text)
	return size > 0 && size == len(text) && !model.IsKeyword(text)
}
