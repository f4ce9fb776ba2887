package graph

import (
	"slices"
	"strconv"
	"strings"
)

// These formats have a line for each link or node, and say by their first line or
// their ending what the cells mean.

// matrixMarket reads a square matrix in coordinate form. An entry that is not
// zero is a link from its row to its column.
func (r *reader) matrixMarket() {
	rows, comments := r.rows(' ')
	i := slices.IndexFunc(comments, func(c comment) bool { return strings.Contains(title(c.text), "matrixmarket") })
	if r.stopped() || len(rows) == 0 || i < 0 {
		return
	}
	banner, size := strings.ToLower(comments[i].text), rows[0]
	twoWay := strings.Contains(banner, "symmetric") || strings.Contains(banner, "hermitian")
	switch {
	case !strings.Contains(banner, "coordinate"):
		r.fail(comments[i].offset, "%s", foreign("a dense matrix of Matrix Market"))
	case len(size.cells) != 3 || size.cells[0] != size.cells[1]:
		r.fail(size.offset, "expected the size of a square matrix, as in 5 5 8: a graph in Matrix Market has a row and a column for each node")
	case integer(size.cells[2]) != strconv.Itoa(len(rows)-1):
		r.fail(size.offset, "this Matrix Market file announces %.20s entries, but has %d", size.cells[2], len(rows)-1)
	}
	r.numberNodes(size, 0)
	for _, w := range rows[1:] {
		from, to := r.numbered(w, 0), r.numbered(w, 1)
		if values := w.cells[min(2, len(w.cells)):]; len(values) == 0 || !all(values, isZero) {
			r.Link(from, to, twoWay)
		}
	}
	r.columns = "from row to column"
}

// pajek reads a network whose *Arcs go one way, and whose *Edges go both.
func (r *reader) pajek() {
	rows, _ := r.rows(' ')
	section := ""
	for i := 0; i < len(rows) && !r.stopped(); i++ {
		w := rows[i]
		if strings.HasPrefix(w.cells[0], "*") {
			switch section = strings.ToLower(w.cells[0]); section {
			case "*network", "*vertices":
				if len(r.ids) > 0 {
					r.secondGraph(w.offset)
				} else if section == "*vertices" {
					r.numberNodes(w, 1)
				}
			case "*arcs", "*edges", "*arcslist", "*edgeslist":
			default:
				r.fail(w.offset, "the section %s of Pajek is not read; save the network with *Arcs or *Edges", quote(w.cells[0]))
			}
			continue
		}
		from, twoWay := r.numbered(w, 0), strings.HasPrefix(section, "*edges")
		switch {
		case r.stopped():
		case section == "*vertices":
			r.labels[from] = w.cell(1)
			r.place(from, placeOf(map[string]string{"x": w.cell(2), "y": w.cell(3)}, false))
		case strings.HasSuffix(section, "list"):
			for column := 1; column < len(w.cells); column++ {
				r.Link(from, r.numbered(w, column), twoWay)
			}
		default:
			r.Link(from, r.numbered(w, 1), twoWay)
		}
	}
}

// numberNodes adds as many nodes as a cell says, numbered from 1.
func (r *reader) numberNodes(w row, column int) {
	count, err := strconv.ParseUint(w.cell(column), 10, 64)
	if err != nil {
		r.fail(w.offset, "expected the number of nodes, found %s", quote(w.cell(column)))
	}
	r.tooLarge = r.tooLarge || count > maxNodes
	for i := uint64(1); i <= count && !r.stopped(); i++ {
		r.Node(strconv.FormatUint(i, 10))
	}
}

func (r *reader) numbered(w row, column int) Node {
	n, ok := r.byID[integer(w.cell(column))]
	if !ok {
		r.fail(w.offset, "expected the number of one of the %d nodes that the file declares, found %s", len(r.ids), quote(w.cell(column)))
	}
	return n
}

// sif reads Cytoscape's rows of a source, a kind of link, and targets.
func (r *reader) sif() {
	separator := ' '
	if strings.Contains(r.text, "\t") {
		separator = '\t'
	}
	rows, _ := r.rows(separator)
	switch i := slices.IndexFunc(rows, func(w row) bool { return len(w.cells) == 2 }); {
	case i >= 0:
		r.fail(rows[i].offset, "not valid SIF: a row has a source, a kind of link and targets; if this is a list of links, let its name end in .txt")
	case len(rows) > 0 && len(namedColumns(rows[0])) > 0:
		r.fail(rows[0].offset, "not valid SIF, which has no header; if this is a list of links, let its name end in .txt")
	}
	r.fanOut(rows, 2, forward)
}

// adjacencyList reads NetworkX's rows of a node and the nodes after it.
func (r *reader) adjacencyList() {
	rows, comments := r.rows(separatorOf(r.text))
	if i := strings.Index(r.text, " {"); i >= 0 {
		r.fail(i+1, "%s", foreign("a multiline adjacency list"))
	}
	for _, w := range rows {
		w.cells[0] = strings.TrimSuffix(w.cells[0], ":")
		for _, cell := range w.cells {
			r.checkName(w, cell)
		}
	}
	declared := declarationIn(comments)
	r.fanOut(rows, 1, declared.direction)
	r.checkDirection(declared)
}

// fanOut links the first cell of each row to each from a column on.
func (r *reader) fanOut(rows []row, column int, d direction) {
	for _, w := range rows {
		if w.cells[0] == "" {
			r.fail(w.offset, "this link has no source")
		}
		from := r.Node(w.cells[0])
		for _, target := range w.cells[min(column, len(w.cells)):] {
			if target != "" {
				r.connect(from, r.Node(target), d)
			}
		}
	}
	r.columns = "from column 1 to each from column " + strconv.Itoa(column+1) + " on"
}
