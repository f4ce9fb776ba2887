package graph

import (
	"regexp"
	"slices"
	"strings"
)

// A list gives the direction of its links by arrows, in a column, or in a comment.

var (
	arrows = map[string]direction{
		"->": forward, "-->": forward, "=>": forward, "→": forward, "⟶": forward,
		"<-": backward, "<--": backward, "←": backward,
		"<->": both, "<-->": both, "<=>": both, "↔": both, "--": both, "---": both,
	}
	// arrow matches those that also count within a cell, and dashes those that do only if it is the row's one cell.
	arrow  = regexp.MustCompile(`<--?>|<=>|--?>|=>|<--?|[→⟶←↔]`)
	dashes = regexp.MustCompile(arrow.String() + `|---?`)
)

// followArrows turns a row such as a->b <-> c into a row for each link.
func (t *table) followArrows() {
	first := slices.IndexFunc(t.rows, func(w row) bool { return arrowed(w) != nil })
	if first < 0 {
		return
	}
	rows := slices.Clone(t.rows[:first])
	for _, w := range t.rows[first:] {
		words := arrowed(w)
		if words == nil || t.named && t.separator != ' ' && len(w.cells) == len(t.header.cells) && !isArrow(w.cell(1)) {
			rows = append(rows, w)
			continue
		}
		for ; len(words) > 2 && isArrow(words[1]) && !isArrow(words[0]) && !isArrow(words[2]); words = words[2:] {
			rows = append(rows, row{w.offset, []string{words[0], words[2]}, w.quoted, true, arrows[words[1]]})
		}
		// Weights may follow, and in a table whose second column has the arrows, anything may.
		if slices.ContainsFunc(words, isArrow) || !all(words[1:], isNumber) && (t.separator == ' ' || !isArrow(w.cell(1))) {
			t.fail(w.offset, "expected one name on each side of an arrow; write one link or chain to a row, and quote names that hold blanks")
		}
		if t.tooLarge = len(rows) > maxLinks+maxNodes; t.stopped() {
			return
		}
	}
	t.rows = rows
}

func isArrow(word string) bool {
	_, ok := arrows[word]
	return ok
}

// arrowed returns the names and arrows of a row, or nil if its first two cells have no arrow.
func arrowed(w row) (words []string) {
	pattern := arrow
	if len(w.cells) == 1 {
		pattern = dashes
	}
	holds := func(cell string) bool {
		return strings.ContainsAny(cell, "-=→⟶←↔") && pattern.MatchString(cell)
	}
	switch {
	case isArrow(w.cell(1)) && len(w.cells) > 2:
	case w.quoted && len(w.cells) > 1, !holds(w.cell(0)) && !holds(w.cell(1)):
		return nil
	}
	for _, cell := range w.cells {
		start := 0
		for _, match := range pattern.FindAllStringIndex(cell, 2*maxLinks) {
			words, start = append(words, cell[start:match[0]], cell[match[0]:match[1]]), match[1]
		}
		words = append(words, cell[start:])
	}
	for i, word := range words {
		words[i] = strings.Trim(word, `"; `)
	}
	return slices.DeleteFunc(words, func(word string) bool { return word == "" })
}

// What the cells of a column say, as [title] gives them.
var (
	twoWayWords = wordSet("undirected mutual both bidirectional bidir twoway")
	oneWayWords = wordSet("directed forward oneway")
	truths      = map[string]bool{"true": true, "yes": true, "y": true, "1": true, "false": false, "no": false, "n": false, "0": false}
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// directionColumns have a word for the direction, as Gephi's Type has.
var directionColumns = wordSet("type edgetype linktype direction dir")

// heedColumn notes the direction of each row, if a column gives it.
func (t *table) heedColumn(column int, name string) {
	isTest := twoWayWords[name] && name != "mutual" && name != "both" || name == "directed"
	if !isTest && !directionColumns[name] {
		return
	}
	for i := range t.rows {
		w := &t.rows[i]
		word := title(w.cell(column))
		truth, isTruth := truths[word]
		switch {
		case isArrow(w.cell(column)):
			w.hasDirection, w.direction = true, arrows[w.cell(column)]
		case twoWayWords[word], isTest && isTruth && truth == twoWayWords[name]:
			w.hasDirection, w.direction = true, both
		case oneWayWords[word], isTest && isTruth:
			w.hasDirection, w.direction = true, forward
		}
	}
}

const twoWayPhrase = `(undirected|bi-?directional|symmetric|two-way|both ways|in both directions)`

// What comments say, as those of SNAP and KONECT do.
var (
	saysDirected = regexp.MustCompile(`(?i)\A\W*((this is|an?|simple|(un)?weighted|type|graph)\W+)*directed\b|\A\W*(one-way|uni-?directional)\b|\A%\s*asym\b|\b(is|are) directed\b|\(directed\)|\bnot (an )?undirected|\bundirected\W*(false|no|0)\W*\z`)
	deniesIt     = regexp.MustCompile(`(?i)(\b|_)directed\W*(false|no|0)\W*\z|\A%\s*(sym|bip)\b`)
	saysTwoWay   = regexp.MustCompile(`(?i)\A\W*((this is|an?|simple|(un)?weighted|connected|type|graph|network|direction|format)\W+)*undirected\b|\(undirected\)|` +
		`\A\W*((the|this|all)\s+)*(graph|network|links|edges) (is|are|go|run) ` + twoWayPhrase + `\b|` +
		`\A\W*` + twoWayPhrase + `( (graph|network|links|edges))?\W*\z|[,;] *undirected\W*\z`)
	mentionsTwoWay = regexp.MustCompile(`(?i)\b(un-?|non-?|not )directed\b`)
)

// A declaration is what the comments of a file say of its links.
type declaration struct {
	made      bool
	direction direction
	// doubt is a comment that speaks of undirected links and settles nothing.
	doubt *comment
}

func declarationIn(comments []comment) (d declaration) {
	var oneWay, twoWay bool
	for i, c := range comments {
		switch text := c.text[:min(len(c.text), 500)]; {
		case !slices.ContainsFunc([]string{"direct", "sym", "bip", "way"}, func(cue string) bool { return strings.Contains(strings.ToLower(text), cue) }):
		case deniesIt.MatchString(text), saysTwoWay.MatchString(text) && !saysDirected.MatchString(text):
			twoWay, d.made, d.doubt = true, d.made || c.leading, &comments[i]
		case saysDirected.MatchString(text):
			oneWay, d.made = true, d.made || c.leading
		case mentionsTwoWay.MatchString(text):
			d.doubt = &comments[i]
		}
	}
	if d.made && oneWay != twoWay {
		if d.doubt = nil; twoWay {
			d.direction = both
		}
	}
	return d
}

// withoutHeadings drops each comment above a part of the list that has its links both ways already,
// since it speaks of that part alone. One at the top stays, unless a later one speaks of one-way links.
func (t *table) withoutHeadings() (kept []comment) {
	parted := slices.ContainsFunc(t.comments, func(c comment) bool { return !c.leading && saysDirected.MatchString(c.text) })
	end, twoWay := len(t.rows), false
	for _, c := range slices.Backward(t.comments) {
		var links [][2]string
		for ; end > 0 && t.rows[end-1].offset > c.offset && (parted || !c.leading); end-- {
			links = append(links, [2]string{t.rows[end-1].cell(t.ends.source), t.rows[end-1].cell(t.ends.target)})
		}
		if len(links) > 0 {
			twoWay = isSymmetric(links)
		}
		if !twoWay || c.leading && !parted {
			kept = append(kept, c)
		}
	}
	slices.Reverse(kept)
	return kept
}

// checkDirection refuses the links if a doubt about their direction matters.
func (r *reader) checkDirection(d declaration) {
	if d.doubt != nil && !r.stopped() && !isSymmetric(r.links) {
		r.fail(d.doubt.offset, `this line leaves in doubt whether the links go both ways; if they do, read the file as undirected "FILE", and if not, replace the line by # Directed graph at the top`)
	}
}

func isSymmetric[T comparable](links [][2]T) bool {
	set := make(map[[2]T]bool, len(links))
	for _, l := range links {
		set[l] = true
	}
	return all(links, func(l [2]T) bool { return set[[2]T{l[1], l[0]}] })
}
