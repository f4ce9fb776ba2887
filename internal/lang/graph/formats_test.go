package graph

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
)

func live(shared, style string) string {
	return `<graphml><data key="s"><y:SharedData>` + shared + `</y:SharedData></data><graph edgedefault="directed">
<node id="n0"><data key="l"><x:List><y:Label><y:Label.Text><![CDATA[a]]></y:Label.Text></y:Label></x:List></data></node>
<node id="n1"><data key="l"><x:List><y:Label Text="b"/></x:List></data><port name="p"><data key="q"><y:Label Text="p"/></data></port></node>
<edge source="n0" target="n1"><data key="e">` + style + `</data></edge></graph></graphml>`
}

// documents is like [lists], for the formats with a grammar.
var documents = [][3]string{
	{".gml", `graph [ directed 01 node [ id +1 ] node [ id -02 ] node [ id -0 ] edge [ source 1.0 target -2 ] edge [ source 00 target "1" ] ]`, "1>minus2 0>1"},
	{".gml", `graph [ node [ id 1 ] node [ id 01 ] ]`, "!two nodes have the id"},
	{".gml", `graph [ node [ id "1" ] node [ id "01" ] ]`, "1 01"},
	{".graphml", `<graphml><key id="k" for="edge" attr.name="label"><default>x</default></key><graph><node id="a"/></graph></graphml>`, "a"},
	{".graphml", `<graphml><key id="k" attr.name="name"><default>x</default></key><graph><node id="a"/><node id="b"><data key="k"/></node></graph></graphml>`, "x b"},
	{".graphml", `<graphml><graph><node id="a"/><node id="b"/><edge source="a" target="b" type="undirected"/></graph></graphml>`, "a>b b>a"},
	{".graphml", `<graphml><graph><locator href="x"/></graph></graphml>`, "!in another file"},
	{".graphml", "<?xml version='1.0' encoding='x-odd'?><graphml>\xe9</graphml>", `!the encoding "x-odd", which is not known`},
	{".graphml", live("", `<yjs:PolylineEdgeStyle targetArrow="TRIANGLE" sourceArrow="NONE"/>`), "a>b"},
	{".graphml", live("", `<yjs:PolylineEdgeStyle><yjs:PolylineEdgeStyle.sourceArrow><yjs:Arrow/></yjs:PolylineEdgeStyle.sourceArrow></yjs:PolylineEdgeStyle>`), "b>a"},
	{".graphml", live(`<yjs:Arrow x:Key="1" type="TRIANGLE"/><yjs:ArcEdgeStyle x:Key="2" sourceArrow="{y:GraphMLReference 1}" targetArrow="{y:GraphMLReference 1}"/>`, `<y:GraphMLReference ResourceKey="2"/>`), "a>b b>a"},
	{".yaml", "nodes:\n  a:\n    producers: {}\n  b:\n    producers:\n      a: {latency-ms: 1}\n  c:\n    stake: 0\n", "a>b c"},
	{".yaml", `{"nodes":{"a\/1":{"producers":{"b":{}}},"b":{"producers":null}}}`, "b>a1"},
	{".txt", "# x\nnodes:\n  a: &n {producers: {a: 1}}\n  b: {<<: *n, stake: 1}\n  c: {<<: [*n], producers: [b]}\n", "a>a a>b b>c"},
	{".json", `{"coreNodes": [{"name": "a", "producers": ["b"]}, {"name": "b", "producers": []}]}`, "b>a"},
	{".yaml", "nodes:\n  a:\n    producers:\n      b: {}\n", `!g.yaml:4:7: this link ends at "b"`},
	{".yaml", "nodes:\n  a: {producers: {}}\n  a: {producers: {}}\n", "!two nodes have the id"},
	{".yaml", "nodes:\n  a: {producers: b}\n", "!a mapping or a list"},
	{".yaml", "nodes:\n  a: &a {<<: *a}\n", "!nested more than"},
	{".yaml", "nodes:\n  a: {producers: {}}\n---\nnodes: {}\n", "!a second graph"},
	{".yaml", "nodes:\n  a: [\n", "!not valid YAML"},
	{".dot", "DiGraph { EDGE [dir=back] a -> b; SubGraph { edge [dir=\"\"] b -> c } }", "b>a b>c"},
	{".dot", `digraph G { a [label="\G\n\N"]; b [label="x\\N"] }`, "G_a xN"},
	{".dot", "strict digraph { a -> b [key=1, dir=both]; a -> b [key=2, dir=forward] }", "a>b b>a"},
	{".dot", "digraph { a -> 2b }", "a>2 b"},
	{".dot", "digraph { a } digraph { b }", "!a second graph"},
	{".dot", `digraph { "a }`, `!this " is not closed`},
}

func TestDocuments(t *testing.T) {
	for _, c := range documents {
		expect(t, "g"+c[0], c[1], c[2])
	}
}

func TestGraphMLInTheEncodingItDeclares(t *testing.T) {
	for _, c := range []struct {
		declared, node string
		code           encoding.Encoding
	}{
		{"cp1251", "Киев", charmap.Windows1251}, {"KOI8-R", "Киев", charmap.KOI8R}, {"latin-1", "Köln", charmap.ISO8859_1},
		{"IBM437", "Köln", charmap.CodePage437}, {"IBM037", "Köln", charmap.CodePage037}, {"GB2312", "北京", simplifiedchinese.GBK},
		{"Shift_JIS", "東京", japanese.ShiftJIS}, {"euc_jp", "東京", japanese.EUCJP}, {"ISO-2022-JP", "東京", japanese.ISO2022JP},
		{"ISO-8859-2", "Łódź", encoding.Nop}, // saved again as UTF-8
	} {
		text, err := c.code.NewEncoder().String(fmt.Sprintf(`<?xml version="1.0" encoding="%s"?><graphml><graph><node id="%s"/></graph></graphml>`, c.declared, c.node))
		if err != nil {
			t.Fatal(err)
		}
		expect(t, "g.graphml", text, c.node)
	}
}

func TestPlaces(t *testing.T) {
	for name, text := range map[string]string{
		"map.gml":      "graph [ node [ id 0 Longitude 3 Latitude -4 graphics [ x 9 y 9 ] ] node [ id 1 Longitude 1 ] ]",
		"yed.gml":      "graph [ node [ id 0 LabelGraphics [ x 9 y 9 ] graphics [ x 3 y 4 ] ] ]",
		"gephi.gml":    `Creator "Gephi" graph [ node [ id 0 graphics [ x 3 y -4 ] ] node [ id 1 x NaN y 0 ] ]`,
		"keys.graphml": `<graphml><key id="a" attr.name="Longitude"/><key id="b" attr.name="Latitude"/><graph><node id="0"><data key="a">3</data><data key="b">-4</data></node></graph></graphml>`,
		"yed.graphml":  `<graphml><graph><node id="0"><data key="a"><y:Geometry x="2" y="3" width="2" height="2"/></data></node></graph></graphml>`,
		"g.dot":        `graph { a [pos="3,-4!"]; b }`,
		"g.net":        "*Vertices 2\n1 a 3 4\n",
		"g.yaml":       "nodes: {a: {location: [3, -4], producers: {}}, b: {location: {cluster: x}}}",
	} {
		g, _, err := Read(name, []byte(text), false)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(map[Node]Place{0: {3, -4}}, g.Places); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestWhatWouldExhaustMemoryIsRefused(t *testing.T) {
	expect(t, "g.dot", "digraph {"+strings.Repeat("a->b ", maxLinks+1)+"}", "!the graph is too large")
	expect(t, "g.dot", "digraph {"+strings.Repeat("a", 100_000)+` [label="`+strings.Repeat(`\N`, 50_000)+`"] }`, "!the labels are too large")
	expect(t, "g.yaml", "["+strings.Repeat("0,", maxYAMLEntries)+"]", "!too many keys and items")
	expect(t, "g.csv", strings.Repeat("a,", 5<<20), "!longer than the limit")
	bomb := "a0: &a0 {x: 0}\n"
	for i := range 40 {
		bomb += fmt.Sprintf("a%d: &a%[1]d {<<: [*a%d, *a%[2]d]}\n", i+1, i)
	}
	expect(t, "g.yaml", bomb+"nodes: *a40\n", "!too many keys and items")
}
