package graph

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"
)

// An xmlParser reads the elements of a file in their order.
type xmlParser struct {
	*reader
	decoder *xml.Decoder
	skipped int // bytes before what the decoder reads
}

// An element is the start of an XML element. Its text and children are there once [xmlParser.tree] has read it.
type element struct {
	xml.StartElement
	offset, depth int
	text          string
	children      []*element
}

var xmlDeclaration = regexp.MustCompile(`\A\s*<\?xml\s[^>]*\?>`)

func newXMLParser(r *reader) xmlParser {
	// The text is decoded already, and the decoder would refuse version 1.1.
	skipped := len(xmlDeclaration.FindString(r.text))
	p := xmlParser{reader: r, decoder: xml.NewDecoder(strings.NewReader(r.text[skipped:])), skipped: skipped}
	p.decoder.Entity = xml.HTMLEntity
	p.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return p
}

// attribute returns "" also if e is nil.
func (e *element) attribute(name string) string {
	for i := 0; e != nil && i < len(e.Attr); i++ {
		if e.Attr[i].Name.Local == name {
			return e.Attr[i].Value
		}
	}
	return ""
}

// find returns the first element at any depth in e that passes a test, or nil.
func (e *element) find(wanted func(*element) bool) *element {
	if e == nil || wanted(e) {
		return e
	}
	for _, child := range e.children {
		if found := child.find(wanted); found != nil {
			return found
		}
	}
	return nil
}

func (e *element) named(name string) *element {
	return e.find(func(e *element) bool { return e.Name.Local == name })
}

// content reads to the end of an element, and returns the text that stands
// directly in it. The function visit has to read each child to its end.
func (p *xmlParser) content(parent *element, visit func(*element)) string {
	if parent.depth > maxNesting {
		p.tooDeep(parent.offset)
	}
	var text strings.Builder
	for !p.stopped() {
		offset := p.skipped + int(p.decoder.InputOffset())
		token, err := p.decoder.Token()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			p.fail(offset, "not valid XML: %s", syntax.Msg)
		} else if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			p.fail(offset, "not valid XML: %v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			visit(&element{StartElement: token, offset: offset, depth: parent.depth + 1})
		case xml.CharData:
			text.Write(token)
		case xml.EndElement:
			return strings.TrimSpace(text.String())
		}
	}
	return ""
}

func (p *xmlParser) skip(e *element) { p.content(e, p.skip) }

// tree reads an element with what is in it. To bound memory, it keeps only so many elements.
func (p *xmlParser) tree(root *element) *element {
	room := 100_000
	var read func(*element)
	read = func(e *element) {
		e.text = p.content(e, func(child *element) {
			if room--; room >= 0 {
				e.children = append(e.children, child)
			}
			read(child)
		})
	}
	read(root)
	return root
}
