package graph

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"

	"thornx/internal/testkit/modeltest"
	"thornx/model"
)

func TestMain(m *testing.M) { modeltest.Main(m) }

// show writes each node with the nodes after it, as in "a>b,c b c".
func show(g *Graph) string {
	var words []string
	for i, word := range g.Names {
		for j, to := range g.After[i] {
			word += string(">,"[min(j, 1)]) + g.Names[to]
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func TestFamilies(t *testing.T) {
	for _, c := range []struct {
		name  string
		sizes []int
		want  string
	}{
		{"ring", []int{1}, "0"},
		{"ring", []int{2}, "0>1 1>0"},
		{"ring", []int{4}, "0>1,3 1>0,2 2>1,3 3>2,0"},
		{"line", []int{3}, "0>1 1>0,2 2>1"},
		{"star", []int{3}, "0>1,2 1>0 2>0"},
		{"complete", []int{3}, "0>1,2 1>0,2 2>0,1"},
		{"grid", []int{2, 2}, "0_0>0_1,1_0 0_1>0_0,1_1 1_0>0_0,1_1 1_1>0_1,1_0"},
		{"ring", []int{0}, errEmpty.Error()},
		{"complete", []int{1_000_000}, errTooLarge.Error()},
		{"grid", []int{1_000_000, 1_000_000}, errTooLarge.Error()},
		{"grid", []int{3}, "grid takes the numbers of rows and of columns, as in grid 3 4"},
		{"rign", []int{3}, "unknown family of graphs rign; did you mean ring?"},
	} {
		g, err := Family(c.name, c.sizes)
		if err != nil && err.Error() != c.want || err == nil && show(g) != c.want {
			t.Errorf("%s %v: got %v, %v; want %s", c.name, c.sizes, g, err, c.want)
		}
	}
}

const yEd = `<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
 <key for="node" id="d6" yfiles.type="nodegraphics"/>
 <graph edgedefault="directed" id="G">
  <node id="n0" yfiles.foldertype="group">
   <data key="d6"><y:GroupNode><y:NodeLabel>Group</y:NodeLabel></y:GroupNode></data>
   <graph edgedefault="directed" id="n0:">
    <node id="n0::n0"><data key="d6"><y:ShapeNode><y:NodeLabel>Ann<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
   </graph>
  </node>
  <node id="n1"><data key="d6"><y:ShapeNode><y:NodeLabel hasText="false"/></y:ShapeNode></data></node>
  <edge source="n0::n0" target="n1"><data key="d9"><y:PolyLineEdge><y:Arrows source="none" target="%s"/></y:PolyLineEdge></data></edge>
 </graph>
</graphml>`

// files holds a file's ending, its text, and its graph with the start of each note.
var files = [][3]string{
	{".gml", `graph [ node [ id 0 label "New York" ] node [ id 1 label "Z&#252;rich [CH]" ] edge [ source 0 target 1 ] edge [ source 1 target 0 ] ]`, "NewYork>ZürichCH ZürichCH>NewYork"},
	{".gml", "# note\nCreator \"x\" graph [ edge [ source 1 target 1 ] edge [ source 1 target 2 w +INF ] node [ id 1 ] node [ id 2 label \"\" ] node [ id 3 name \"c\" ] directed 1 ]", "1>1,2 2 c"},
	{".gml", `graph [ node [ id 4 label "BBN" ] node [ id 9 label "BBN" ] node [ id 5 label "BBN_9" ] edge [ source 4 target 9 directed 1 ] ]`, "BBN_4>BBN_9_2 BBN_9_2 BBN_9"},
	{".gml", `graph [ directed 1 node [ id 0 isGroup 1 ] node [ id 1 LabelGraphics [ text "a" ] ] node [ id 2 ] edge [ source 1 target 2 graphics [ sourceArrow "standard" targetArrow "standard" ] ] ]`, "a>2 2>a; links are"},
	{".graphml", `<graphml><key id="d0" for="node" attr.name="label"/><graph edgedefault="undirected"><node id="a"><data key="d0">A &amp; B</data></node><node id="b"/><node id="c"/>
		<edge source="a" target="b"/><edge source="b" target="c" directed="true"/></graph></graphml>`, "A_B>b b>A_B,c c"},
	{".graphml", fmt.Sprintf(yEd, "standard"), "Ann>n1 n1"},
	{".graphml", fmt.Sprintf(yEd, "none"), "Ann>n1 n1>Ann; links are"},
	{".dot", `strict digraph G { node [shape=box]; "a" -> b:n -> {c d}; e; b [label="New\nYork"]; d -> a [dir=both] } // end`, "a>NewYork,d NewYork>c,d c d>a e"},
	{".dot", "digraph { a, b -> {c, d}; d -> \"a\", e [label=<x, y>, w=1]; f, g [label=\"G\" +\n\"H\"] }", "a>c,d b>c,d c d>a,e e GH_f GH_g"},
	{".gv", "graph { subgraph cluster_0 { 1 -- 2 } 2 -- 2; 1 [label=<<b>One</b>>]; 2 [label=\"\\N\"] }", "One>2 2>One,2"},
	{".csv", "a,b\nb,a\nb,a\nc,\nd\n", "a>b b>a c d"},
	{".csv", "sep=;\nMy network;;\n\nWeight;Target;Source\n1,5;b;a\n;;\n2;\"Paris; TX\";b\n", "a>b b>ParisTX ParisTX"},
	{".csv", "Source,Target,Type,Id\n1,2,Undirected,0\n2,3,Directed,1\n", "1>2 2>1,3 3"},
	{".csv", ",from,to\n0,1,2.0\n1,2,1.0\n", "1>2 2>1"},
	{".csv", "Router A, Router B\nx, y\ny, x\n", "x>y y>x"},
	{".csv", "Eins,Zwei\n1,2\n", "1>2 2"},
	{".csv", "start,end\nend,start\n", "start>end end>start"},
	{".csv", "node1,node2\nnode3,node4\n", "node1>node2 node2 node3>node4 node4"},
	{".csv", "a,b\nx,y\ny,x\n", "a>b b x>y y>x; this row"},
	{".csv", "a;b\nb;a;c\n", "a>b b>a; each row"},
	{".csv", "```csv\nNew\u00a0York,Ｂ\nB,New  York\n```\n", "NewYork>B B>NewYork"},
	{".csv", "Bonn,Ulm\nUlm,BONN\n", `Bonn>Ulm Ulm>BONN BONN; "Bonn" and`},
	{".csv", "from,to,km\na,b,3\nTotal,,3\n", "a>b b Total; this row"},
	{".txt", "0.000e+00 1.200e+01\n12 0\n", "0>12 12>0"},
	{".tsv", "New York\tBoston, MA\nBoston, MA\tNew York\n", "NewYork>BostonMA BostonMA>NewYork"},
	{".txt", "# FromNodeId ToNodeId\n0 1 {'w': 1, 'c': 2}\n1  0 {}\n\"10.0.0.1\" -1 # odd\n1 10.0.0.1\n", "0>1 1>0,10_0_0_1 10_0_0_1>minus1 minus1"},
	{".txt", "a -> b\nb <-> c\n", "a>b b>c c>b"},
	{".txt", "digraph { a -> b }", "a>b b"},
	{"", `graph [ node [ id 0 ] ]`, "0"},
}

func TestRead(t *testing.T) {
	wide := func(text string) string {
		data := []byte("\xff\xfe")
		for _, unit := range utf16.Encode([]rune(text)) {
			data = append(data, byte(unit), byte(unit>>8))
		}
		return string(data)
	}
	for _, c := range files {
		for _, text := range []string{c[1], "\ufeff" + strings.ReplaceAll(c[1], "\n", "\r\n"), wide(c[1])} {
			g, notes, err := Read("g"+c[0], []byte(text), false)
			if err != nil {
				t.Errorf("%q: %v", text, err)
				continue
			}
			got := show(g)
			for _, note := range notes[1:] {
				got += "; " + strings.Join(strings.Fields(note.Message)[:2], " ")
			}
			if got != c[2] {
				t.Errorf("%q:\ngot  %s\nwant %s", text, got, c[2])
			}
		}
	}
}

func TestLatin1IsReadWhereTheFileOrFormatSaysSo(t *testing.T) {
	for name, text := range map[string]string{
		"g.gml":     "graph [ node [ id 0 label \"K\xf6ln\" ] ]",
		"g.graphml": "<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><node id='K\xf6ln'/></graph></graphml>",
		"g.dot":     "graph { charset=latin1; K\xf6ln }",
	} {
		if g, _, err := Read(name, []byte(text), false); err != nil || show(g) != "Köln" {
			t.Errorf("%s: got %v, %v", name, g, err)
		}
	}
}

func TestErrors(t *testing.T) {
	var many strings.Builder
	for i := range 1500 {
		fmt.Fprint(&many, i, " ")
	}
	for _, c := range [][3]string{
		{".gml", "graph [ node [ id 0 ]\n edge [ source 0 target 7 ] ]", `:2:2: this link ends at "7"`},
		{".gml", "graph [ node [ id 0 ] node [ id 0 ] ]", `:1:23: two nodes have the id "0"`},
		{".gml", "graph [ node [ id 0 ]", ":1:7: not valid GML: this bracket is not closed"},
		{".gml", `graph [ label "x ]`, ":1:15: not valid GML: this quote"},
		{".gml", "graph [ ]", ": the graph has no nodes"},
		{".gml", strings.Repeat("a [", 100_000), ":1:303: the file is nested more than 100 deep"},
		{".graphml", "<graphml><graph>\n<node id='a'></graph>", ":2:14: not valid XML"},
		{".graphml", "<html/>", ":1:1: not valid GraphML"},
		{".graphml", "<graphml><graph><hyperedge/></graph></graphml>", ":1:17: a hyperedge"},
		{".graphml", "<graphml>" + strings.Repeat("<a>", 100_000), ":1:307: the file is nested more than 100 deep"},
		{".dot", "digraph {\n a -> ; }", ":2:7: not valid DOT"},
		{".dot", "graph { a -> b }", ":1:11: not valid DOT"},
		{".dot", "graph " + strings.Repeat("{", 100_000), ":1:107: the file is nested more than 100 deep"},
		{".dot", "digraph { {" + many.String() + "} -> {" + many.String() + "} }", ": the graph is too large"},
		{".csv", "source,target\n", ": the graph has no nodes"},
		{".csv", "a,b\n#REF!,c\n", ":2:1: this row has an error of a spreadsheet"},
		{".csv", "a,b\n,c\n", ":2:1: this link has no source"},
		{".csv", "a,b\n\"b,c\n", ":2:1: this row has a stray quote"},
		{".csv", ",a,b\na,0,1\nb,1,0\n", ":1:1: this seems to be an adjacency matrix"},
		{".csv", "K\xf6ln,Bonn", ":1:2: byte 0xF6 is not UTF-8"},
		{".txt", "New York Boston\n", ":1:1: this row has more than two names"},
	} {
		if _, _, err := Read("g"+c[0], []byte(c[1]), false); err == nil || !strings.HasPrefix(err.Error(), "g"+c[0]+c[2]) {
			t.Errorf("%.60q: got %v, want %s", c[1], err, c[2])
		}
	}
}

// checkNames checks that names are distinct, and can stand in a name.
func checkNames(t interface{ Fatalf(string, ...any) }, g *Graph) {
	for i, name := range g.Names {
		word, size := model.ScanWord("s_" + name)
		if n, _ := g.Find(name); name == "" || word != "s_"+name || size != len(word) || n != Node(i) {
			t.Fatalf("node %d has a bad name among %+q", i, g.Names)
		}
	}
}

func TestNamesAreDistinctWords(t *testing.T) {
	text := rapid.OneOf(rapid.StringOfN(rapid.RuneFrom([]rune("a_2 '-é\u0301ﬁ⇩\u00ad𝑎ı")), 0, 4, -1), rapid.String())
	rapid.Check(t, func(t *rapid.T) {
		var b Builder
		for _, id := range rapid.SliceOfN(text, 1, 20).Draw(t, "ids") {
			n := b.Node(id)
			b.labels[n] = text.Draw(t, "label")
		}
		g, err := b.Graph()
		if err != nil {
			t.Fatal(err)
		}
		checkNames(t, g)
	})
}

// FuzzRead checks that a file gives a graph with good names, or an error that names it.
func FuzzRead(f *testing.F) {
	for _, c := range slices.Concat(files, lists, documents) {
		f.Add([]byte(c[1]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for name := range strings.FieldsSeq("g.txt g.gml g.graphml g.dot g.yaml g.sif g.adjlist") {
			if g, _, err := Read(name, data, false); err == nil {
				checkNames(t, g)
			} else if !strings.HasPrefix(err.Error(), name+":") {
				t.Errorf("no place: %v", err)
			}
		}
	})
}
