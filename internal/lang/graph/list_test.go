package graph

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// links writes the links and the lone nodes in the order of the alphabet, as in "a>b c".
func links(g *Graph) string {
	var words []string
	for from, name := range g.Names {
		for _, to := range g.After[from] {
			words = append(words, name+">"+g.Names[to])
		}
		if len(g.After[from])+len(g.Before[from]) == 0 {
			words = append(words, name)
		}
	}
	return sorted(strings.Join(words, " "))
}

func sorted(words string) string {
	return strings.Join(slices.Sorted(strings.FieldsSeq(words)), " ")
}

// TestFaults reads files that are easily misread. Where the table allows a refusal, it must name the cause.
func TestFaults(t *testing.T) {
	causes := map[string]string{"header-as-link.csv": "a header or a link", "matrix-missed.csv": "adjacency matrix"}
	table, err := os.ReadFile("testdata/faults/expected.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(line, "\t")
		data, err := os.ReadFile(filepath.Join("testdata/faults", cells[0]))
		if err != nil {
			t.Fatal(err)
		}
		want := cells[1]
		if cause, ok := causes[cells[0]]; ok && cells[2] == "yes" {
			want = "!" + cause
		}
		expect(t, cells[0], string(data), want)
	}
}

// expect wants links as [links] writes them, or after a ! part of an error.
func expect(t *testing.T, name, text, want string) {
	t.Helper()
	g, _, err := Read(name, []byte(text), false)
	cause, refused := strings.CutPrefix(want, "!")
	switch {
	case err != nil && (!refused || !strings.Contains(err.Error(), cause)):
		t.Errorf("%s %.200q:\ngot  %v\nwant %s", name, text, err, want)
	case err == nil && links(g) != sorted(want):
		t.Errorf("%s %.200q:\ngot  %s\nwant %s", name, text, links(g), want)
	}
}

const (
	ring      = "a>b b>c c>a"
	ring3     = "1>2 2>3 3>1"
	path      = "1>2 2>1 2>3 3>2"
	inColumns = "!in doubt which columns"
	inHeader  = "!may be a header"
)

// lists holds an ending, a text, and what [expect] wants.
var lists = [][3]string{
	// Direction
	{".txt", "# Undirected graph: ../x.txt\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n", path},
	{".txt", "# Directed graph (each unordered pair of nodes is saved once): x.txt\n# From an undirected one\n1\t2\n", "1>2"},
	{".txt", "Undirected graph\n1 2\n2 3\n", path},
	{".csv", "My net (undirected),\nsource,target\n1,2\n2,3\n", path},
	{".txt", "# directed: false\n1 2\n2 3\n", path},
	{".txt", "# undirected=false\n1 2\n", "1>2"},
	{".txt", "# This graph is not undirected\n1 2\n", "1>2"},
	{".txt", "// All links are bidirectional\n1 2\n2 3\n", path},
	{"", "% sym unweighted\n% 2 3 3\n1 2 \n2 3 \n", path},
	{"", "% asym positive\n1 2 3 900\n2 3 1 901\n3 1 2 902\n", ring3},
	{"", "% bip unweighted\n1 1\n1 2\n", "!bipartite"},
	{".txt", "# made from an undirected graph\n1 2\n", "!whether the links go both ways"},
	{".txt", "# made from an undirected graph\n1 2\n2 1\n", "1>2 2>1"},
	{".txt", "# directed\n1 2\n# undirected\n2 3\n", "!whether the links go both ways"},
	{".csv", "from,to,directed\na,b,TRUE\nb,c,FALSE\n", "a>b b>c c>b"},
	{".csv", "from,to,Direction\na,b,both\nb,c,<-\n", "a>b b>a c>b"},
	{".csv", "from,to,bidirectional\na,b,yes\nb,c,no\n", "a>b b>a b>c"},
	{".txt", "# Roads, undirected\n1 2\n2 3\n", path},
	{".txt", "# links go both ways\n1 2\n2 3\n", path},
	{".txt", "# bidirectional links are listed twice\n1 2\n", "1>2"},
	// Arrows
	{".txt", "a->b->c\na<-c\n", ring},
	{".txt", "a -> b;\nb -> c;\nc->a;\n", ring},
	{".txt", "a-->b 5\nb →c 2\nc=>a 1\n", ring},
	{".txt", "1--2\n2 -- 3\n", path},
	{".txt", "\"New York\" -> b\n", "NewYork>b"},
	{".csv", "a,->,b,slow\nb,<->,c,fast\n", "a>b b>c c>b"},
	{".csv", "a,b,a->b\nb,a,b->a\n", "a>b b>a"},
	{".csv", "x--1,x--2\n", "x1>x2"},
	{".txt", "a -> b, c\nb -> c\n", "!one name on each side"},
	{".txt", "a -> b c\n", "!one name on each side"},
	{".txt", "a-b\nb-c\n", "!one node or a link"},
	{".txt", "a - b\nb - c\n", "!does not look like a node"},
	// Headers
	{".csv", "#source,target\na,b\n", "a>b"},
	{".txt", "# target source\nb a\n", "a>b"},
	{".tsv", "#\tto\tfrom\n1\tb\ta\n", "a>b"},
	{".txt", "# from a to b\n1 2 7 8\n", "1>2"},
	{".csv", "source,target\nsource,a\na,target\n", "source>a a>target"},
	{".csv", "source,target\nsource,a\nsource,target\n", "!columns from and to"},
	{".csv", "src,dst\nsrc,a\na,dst\n", inHeader},
	{".csv", "source,sink,capacity\nsource,a,3\na,sink,4\n", "source>a a>sink"},
	{".csv", "source,sink,2\nsource,a,3\n", "source>sink source>a"},
	{".txt", "u v\nv w\nw u\n", "u>v v>w w>u"},
	{".txt", "x y\nu v\nw z\n", "x>y u>v w>z"},
	{".csv", "a,b,weight\na,c,1\nc,b,2\n", "a>c c>b"},
	{".csv", "caller,callee\nann,bob\nbob,ann\n", inHeader},
	{".csv", "caller,callee\nn1,n2\n", inHeader},
	{".csv", "host,peer\nann,bob\n", inHeader},
	{".csv", "V1,V2\nR1,R2\nR2,R1\n", inHeader},
	{".csv", "0,1\na,b\nb,c\n", inHeader},
	{".csv", "My network\na,b\nb,c\n", inHeader},
	{".csv", "ann,bob\ncy,dee\n", "ann>bob cy>dee"},
	{".csv", "ann,bob,3\ncy,dee,1\ndee,cy,1\n", "ann>bob cy>dee dee>cy"},
	{".edgelist", "ann bob\ncy dee\ndee cy\n", "ann>bob cy>dee dee>cy"},
	{".csv", "hub,9\n1,2\n", "hub>9 1>2"},
	{".md", "| From | To |\n|---|---|\n| a | b |\n", "a>b"},
	{".txt", "3 3\n1 2\n2 3\n3 1\n", "!counts the nodes"},
	{".txt", "3\n2\n0 1\n1 2\n", "!counts the nodes"},
	{".mtx", "3 3 3\n1 2\n2 3\n3 1\n", "!counts the nodes"},
	{".graph", "3 2\n2\n1 3\n2\n", "!METIS"},
	{".txt", "2 1\n1 2\n", "1>2 2>1"},
	{".csv", "# Undirected graph\ncaller,callee\nann,bob\nbob,cy\n", inHeader},
	// Columns
	{".csv", "#,p,q\n1,1,2\n2,2,3\n3,3,1\n", inColumns},
	{".txt", "Source Node Target Node\na b\n", "!more words than"},
	{".csv", "from,to,source\na,b,survey\n", "a>b"},
	{".csv", "source_id,source_name,target_id,target_name\n1,a,2,b\n2,b,1,a\n", "1>2 2>1"},
	{".csv", "src_site,src_host,dst_site,dst_host\nx,a,x,b\n", "!more than one pair"},
	{".csv", "src_ip,dst_ip,src_port,dst_port\na,b,80,81\n", "a>b"},
	{".csv", "src_port,dst_port,src_ip,dst_ip\n80,81,a,b\n", inColumns},
	{".csv", "to_stop,from_stop\nb,a\nc,b\n", "a>b b>c"},
	{".csv", "caller,callee,start,end\na,b,10:00,10:05\n", "!may be times"},
	{".csv", "head,relation,tail\na,likes,b\n", "!tools differ"},
	{".csv", "DeviceA,PortA,DeviceB,PortB,Speed\na,e1,b,e2,10\n", inColumns},
	{".csv", "id,x,y\n1,2,3\n2,3,1\n", inColumns},
	{".csv", "i,j,w\n1,2,3\n2,3,1\n3,1,2\n", ring3},
	{".csv", "Kante,p,q\n1,1,2\n2,2,3\n3,3,1\n", inColumns},
	{".csv", "time,i,j\n20,1,2\n", inColumns},
	{".csv", "Id,Label\n1,a\n2,b\n", inColumns},
	{".csv", "user,item,rating\n1,7,5\n2,7,1\n", "1>7 2>7"},
	{".csv", "1,a,b\n2,c,d\n", inColumns},
	{".txt", "20 1 2\n40 2 3\n60 3 1\n", inColumns},
	{".tsv", "a\tpp\tb\nb\tpp\tc\n", inColumns},
	{".txt", "a pp b\nb pp c\n", "!SIF"},
	{".csv", "a,b,fibre\nb,c,copper\nc,a,fibre\n", ring},
	{".txt", "1 2 1\n2 3 1\n3 1 2\n", ring3},
	{".txt", "0 1 1\n0 2 2\n0 3 1\n", "0>1 0>2 0>3"},
	{".txt", "\"from\" \"to\"\n\"1\" 1 2\n\"2\" 2 3\n\"3\" 3 1\n", ring3},
	{".txt", "  source target\n0      a      b\n1      b      c\n", "a>b b>c"},
	{".txt", "from to\n0 1 2\n1 2 3\n2 3 1\n", "!one cell more"},
	{".txt", "from to\na b 5\nb c 6\n", "a>b b>c"},
	{".txt", "from to\nNew York Boston\n", "!more than two names"},
	{".txt", "from to km\nNew York Boston 300\n", "!more than two names"},
	{".csv", "from,to\na,b,c\nb,c\n", "!adjacency list"},
	{".csv", "from,to\na,\"b, c\"\nb,c\n", "!several nodes"},
	{".csv", "a,b\nb;c\nc,a\n", "!one node or a link"},
	{".csv", "a,b # slow\nb,a\n", "!comments on lines"},
	{".csv", "a,#x\n#x,a\n", "!a comment or a link"},
	{".csv", "a,b\n#b,a\n", "a>b"},
	{".csv", ",,x\n", "!no nodes"},
	// Tuples
	{".edgelist", "('a', 1) ((0, 1), 2) {'w': (1, 2)}\n", "a1>0_1_2"},
	{".csv", "(0, 0),(0, 1)\n", "!in doubt"},
	{".txt", "(0, 1)\n(1, 2)\n", "!one node or a link"},
	// Other shapes
	{".csv", "a,b,c\n1,2,0\n0,3,4\n5,0,6\n", "!adjacency matrix"},
	{".csv", "source,sink,relay\n0,1,0\n0,0,1\n1,0,0\n", "!adjacency matrix"},
	{".csv", ",u,v,w\nu,0,1,0\nv,0,0,1\nw,1,0,0\n", "!adjacency matrix"},
	{".csv", "node,x,y\na,1,2\nb,3,4\n", inColumns},
	{".csv", "from,to\nr1,a,b\nr2,c,d\n", "!one cell more"},
	{".csv", "a,\"b,c\"\nb,\"a,c\"\n", "!several nodes"},
	{".csv", "0,5,2\n5,0,1\n2,1,0\n", "!adjacency matrix"},
	{".csv", "x,y,z\n0,2.5,0\n0,0,1\n7,0,0\n", "!adjacency matrix"},
	{".csv", "a,0,1,0\nb,0,0,1\nc,1,0,0\n", "!adjacency matrix"},
	{".csv", "0,1,2\n0,1,0\n0,0,1\n1,0,0\n", "!adjacency matrix"},
	{".csv", ",0,1,2\n0,0,1,0\n1,0,0,1\n2,1,0,0\n", "!adjacency matrix"},
	{".csv", ",a,b,c\na,,x,\nb,,,x\nc,x,,\n", "!adjacency matrix"},
	{".txt", "a b\na 0 1\nb 1 0\n", "!adjacency matrix"},
	{".txt", "1 0 1 0\n1 1 0 0\n0 1 1 1\n", "!adjacency matrix"},
	{".txt", "0 1 2\n1 2 0\n2 0 1\n", "!adjacency list"},
	{".txt", "0 1 2\n1 2\n2\n", "!adjacency list"},
	{".csv", "a,b,c\nb,c\nc,a\n", "!adjacency list"},
	{".txt", "0: 1 2\n1: 2\n", "!adjacency list"},
	{".txt", "a: b, c\nb: c, a\n", "!in doubt"},
	{".txt", "source=a target=b\n", "!in doubt"},
	{".txt", "1 Ann\n2 Bob\n#\n1 2\n", "!TGF"},
	{".txt", "# a\nb\nc\n# b\nc\n", "!LGL"},
	{".txt", "# a\nb 0.5\n# b\nc 1.5\n", "!a weight"},
	{".txt", "0 1\n1 {}\n1 0\n", "!multiline"},
	{".txt", "╙── 0\n    ├── 1\n", "!does not look like a node"},
	{".net", "a b\n", "a>b"},
	// Formats that are read by lines
	{".adjlist", "#x.py\n# GMT Mon\n# \na b c\nb c\nc\nd\n", "a>b a>c b>c d"},
	{".adjlist", "0 1\n1 {}\n1 0\n", "!multiline"},
	{".sif", "a pp b c\nd\n", "a>b a>c d"},
	{".sif", "New York\tpp\tb\n", "NewYork>b"},
	{".mtx", "%%MatrixMarket matrix coordinate real symmetric\n%\n4 4 3\n2 1 0.5\n3 2 1e0\n3 1 0\n", path + " 4"},
	{".txt", "%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n", "!square"},
	{".mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n", "!announces 2 entries"},
	{".mtx", "%%MatrixMarket matrix array real general\n1 1\n1\n", "!Matrix Market"},
	{".net", "% x\n*Network n\n*vertices 4\n1 \"New York\" 0.1 0.2 box\n2 b\n*arcs\n1 2 1.0\n*Edges\n2 3\n*Arcslist\n3 1 3\n", "NewYork>b b>3 3>b 3>NewYork 3>3 4"},
	{".net", "*Vertices 2\n*Arcs\n1 3\n", "!one of the 2 nodes"},
	{".net", "*Vertices 2\n*Matrix\n0 1\n1 0\n", "!Pajek"},
	{".net", "*Vertices 99999999999\n", "!too large"},
	// Formats that are refused
	{".txt", "<?xml version='1.0'?><gexf/>", "!GEXF"},
	{".col", "c x\np edge 2 1\ne 1 2\n", "!DIMACS"},
	{".gdf", "nodedef>name VARCHAR\na\n", "!GDF"},
	{".txt", "DL n=2\nformat = edgelist1\n", "!UCINET"},
	{".txt", "graph TD\na --> b\n", "!Mermaid"},
	{".g6", "Bw\n", "!graph6"},
	{".cyjs", `{"elements": {"nodes": []}}`, "!Cytoscape"},
	{".json", `{"nodes": [{"id": 0}], "edges": []}`, "!node-link"},
	{".txt", "[[0, 1], [1, 2]]", "!YAML or JSON"},
	{".yaml", "a: [b]\nb: [a]\n", "!YAML or JSON"},
}

func TestLists(t *testing.T) {
	for _, c := range lists {
		expect(t, "g"+c[0], c[1], c[2])
		expect(t, "g"+c[0], "\ufeff"+strings.ReplaceAll(c[1], "\n", "\r\n"), c[2])
	}
}

// TestReleasedLists holds lists that 83e53e1 read rightly, with the links that it found.
func TestReleasedLists(t *testing.T) {
	for text, want := range map[string]string{
		"Oslo\nRome,Bern\nBern,Rome\n":                              "Oslo Rome>Bern Bern>Rome",
		"3\n2\n1\n1 2\n2 3\n":                                       "1>2 2>3",
		"a,b\nspare\n":                                              "a>b spare",
		"host peer\n1 2\n2 3\n3 1\nspare\n":                         ring3 + " spare",
		"from to\na b fibre\nb c copper\nc a fibre\n":               ring,
		"from,to\na,x,fibre\nb,x,copper\n":                          "a>x b>x",
		"n3,n0,fibre\nn2,n0,copper\n":                               "n3>n0 n2>n0",
		"Cork,Riga,copper\nWien,Riga,fibre\n":                       "Cork>Riga Wien>Riga",
		"link,peer,ms\na,b,5\nb,c,6\nc,a,7\n":                       ring,
		"src_host,dst_host,src_site,dst_site\na,b,x,x\nb,c,x,y\n":   "a>b b>c",
		"sink,start\nstart,hub\n":                                   "sink>start start>hub",
		"end source 8.5\nend proxy 6.7\n":                           "end>source end>proxy",
		"u,v,w\n3,1,1\n0,2,2\n3,2,4\n":                              "3>1 0>2 3>2",
		"1,0,4\n2,0,1\n3,0,1\n4,1,3\n":                              "1>0 2>0 3>0 4>1",
		"0 1 2\n1 2 3\n2 3 1\n3 4 1\n4 0 1\n":                       "0>1 1>2 2>3 3>4 4>0",
		"1 0 7 1000\n2 0 6 1000\n3 1 14 10\n4 0 1 10\n5 1 18 100\n": "1>0 2>0 3>1 4>0 5>1",
		"cn=a,cn=b\ncn=b,cn=c\n":                                    "cnA>cnB cnB>cnC",
		"from,to\na->x,b\n":                                         "aX>b",
		"# two-way links\n1 2\n2 1\n# one-way links\n2 3\n":         "1>2 2>1 2>3",
		"2 3\n# undirected\n1 2\n2 1\n":                             "1>2 2>1 2>3",
	} {
		expect(t, "g.txt", text, want)
	}
	// These have a second meaning. The header that the refusal asks for gives back the first.
	for text, want := range map[string]string{
		"ann,bob\ncy,dee\ndee,cy\n":   "ann>bob cy>dee dee>cy",
		"start,end\nstart,a\na,end\n": "start>end start>a a>end",
		"3,2\n2,1\n1,0\n":             "3>2 2>1 1>0",
		"Network\nOslo,Bern\n":        "Network Oslo>Bern",
	} {
		expect(t, "g.csv", text, "!source and target")
		expect(t, "g.csv", "source,target\n"+text, want)
	}
}

func TestSummary(t *testing.T) {
	for _, c := range []struct {
		name, text string
		undirected bool
		want       string
	}{
		{"g.csv", "km,To,From\n1,b,a\n", false, `a list of links: 2 nodes, 1 link, directed, from column 3 ("From") to column 2 ("To"); not every node reaches every other (no path from b to a)`},
		{"g.txt", "a b\n", true, "a list of links: 2 nodes, 2 links, undirected (each way counts as a link), from column 1 to column 2 (no header); every node reaches every other"},
		{"g.dot", "digraph { a -> b [dir=both]; c -> a }", false, "DOT: 3 nodes, 3 links, partly directed (a two-way link counts as two); not every node reaches every other (no path from a to c)"},
	} {
		if _, notes, err := Read(c.name, []byte(c.text), c.undirected); err != nil || notes[0].Message != "read as "+c.want {
			t.Errorf("%q: got %v, %v; want %s", c.text, notes, err, c.want)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for name, form := range map[string][3]string{"g.csv": {"source,target\n", "n%d,n%d\n", ""}, "g.txt": {"", "%d %d\n", ""}, "g.dot": {"digraph {\n", "n%d -> n%d\n", "}"}} {
		const nodes = 100_000
		data := []byte(form[0])
		for i := range 5 * nodes {
			data = fmt.Appendf(data, form[1], i%nodes, (i+1+i/nodes)%nodes)
		}
		data = append(data, form[2]...)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, _, err := Read(name, data, false); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
