package yamlform

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// parseJSON parses the document as JSON. The YAML parser would refuse some JSON:
// \/, surrogate pairs, long keys, and a colon on a line of its own.
func (d *document) parseJSON() (*node, error) {
	data := []byte(d.text)
	if !json.Valid(data) {
		return nil, d.jsonError(data)
	}
	p := &jsonParser{document: d, decoder: json.NewDecoder(strings.NewReader(d.text))}
	p.decoder.UseNumber()
	return p.value(0)
}

func (d *document) jsonError(data []byte) error {
	var syntax *json.SyntaxError
	err := json.Unmarshal(data, new(json.RawMessage))
	if !errors.As(err, &syntax) {
		return err
	}
	if strings.HasPrefix(err.Error(), "unexpected end") {
		return d.errorAt(len(strings.TrimRight(d.text, " \n")), "not valid JSON: the text ends too early")
	}
	offset, message := max(int(syntax.Offset)-1, 0), "not valid JSON: "+err.Error()
	rest := d.text[offset:]
	switch {
	case strings.HasPrefix(rest, "“"), strings.HasPrefix(rest, "”"):
		message = `not valid JSON: a curly quote; use "`
	case strings.HasPrefix(rest, "/"), strings.HasPrefix(rest, "#"):
		message += "; JSON has no comments"
	case strings.HasSuffix(strings.TrimRight(d.text[:offset], " \n"), ",") && strings.IndexAny(rest, "]}") == 0:
		message += "; remove the comma before it"
	}
	return d.errorAt(offset, message)
}

type jsonParser struct {
	*document
	decoder *json.Decoder
	nodes   int
}

func (p *jsonParser) value(level int) (*node, error) {
	if p.nodes++; p.nodes > maxNodes {
		return nil, p.tooMany()
	}
	start := len(p.text) - len(strings.TrimLeft(p.text[p.decoder.InputOffset():], " \n,:"))
	n := p.newNode(scalar, start)
	token, err := p.decoder.Token()
	if err != nil {
		return nil, err
	}
	switch token := token.(type) {
	case nil:
	case string:
		n.value, n.quote = token, '"'
	case bool:
		n.value = fmt.Sprint(token)
		n.misread = fmt.Sprintf("%t is not a string in JSON; if it is a name, quote it", token)
	case json.Delim:
		n.kind = sequence
		if token == '{' {
			n.kind = mapping
		}
		return n, p.children(n, level)
	default:
		n.value = p.text[start:p.decoder.InputOffset()]
	}
	return n, nil
}

func (p *jsonParser) children(n *node, level int) error {
	for p.decoder.More() {
		child, err := p.value(level + 1)
		if err != nil {
			return err
		}
		if level < maxLevel {
			n.children = append(n.children, child)
		}
	}
	_, err := p.decoder.Token()
	return err
}
