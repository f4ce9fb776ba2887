package tikz_test

import (
	"context"
	"fmt"
	"log"
	"regexp"
	"strings"

	"thornx/export/tikz"
	"thornx/import/thorn"
	"thornx/verify"
)

func Example() {
	m, err := thorn.Read("link.thorn", []byte("process link = s -> r1"))
	if err != nil {
		log.Fatal(err)
	}
	link := m.Process("link").Body
	window, err := verify.ProcessWindow(context.Background(), m, link, verify.WindowOptions{Depth: 1, States: 10, Inputs: 1})
	if err != nil {
		log.Fatal(err)
	}
	var tex strings.Builder
	if err := tikz.WriteNetwork(&tex, m, link, tikz.Options{}); err != nil {
		log.Fatal(err)
	}
	if err := tikz.WriteWindow(&tex, window, tikz.Options{}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Join(regexp.MustCompile(`\$.*?\$`).FindAllString(tex.String(), -1), "\n"))
	// Output:
	// $s \rightarrow r_{1}$
	// $s$
	// $r_{1}$
	// $\square \parallel s \rightarrow r_{1}$
	// $\mathbf{0}$
	// $r_{1} \lhd v_{1}$
	// $s \rhd v_{1}$
	// $r_{1} \lhd v_{1}$
	// $\square$
}
