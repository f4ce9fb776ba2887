package load

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"thornx/verify"
)

// randomGraph returns a literal with lone nodes, self-links and repeated links,
// and whether every node can reach every other (Warshall, JACM 1962).
func randomGraph(random *rand.Rand) (literal string, connected bool) {
	n := 2 + random.IntN(3)
	var (
		walks   []string
		reaches [4][4]bool
	)
	for i := range n {
		walks = append(walks, fmt.Sprint(i))
	}
	for range random.IntN(4 * n) {
		from, to := random.IntN(n), random.IntN(n)
		walks, reaches[from][to] = append(walks, fmt.Sprint(from, " -> ", to)), true
	}
	for via := range n {
		for pair := range n * n {
			from, to := pair/n, pair%n
			reaches[from][to] = reaches[from][to] || reaches[from][via] && reaches[via][to]
		}
	}
	connected = true
	for pair := range n * n {
		connected = connected && (pair/n == pair%n || reaches[pair/n][pair%n])
	}
	return "{" + strings.Join(walks, ", ") + "}", connected
}

func TestTopologyHoldsExactlyIfStronglyConnected(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	seen := map[verify.Verdict]int{}
	for range 30 {
		literal, connected := randomGraph(random)
		in, err := Load(Request{Path: topology, Graphs: map[string]string{"net": literal}})
		if err != nil {
			t.Fatal(err)
		}
		want := verify.Refuted
		if connected {
			want = verify.Proved
		}
		seen[want]++
		for _, claim := range in.Claims {
			result, err := verify.Check(t.Context(), in.Model, claim, verify.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if result.Verdict != want {
				t.Errorf("%s over %s is %s, want %s", claim.Name.Text, literal, result.Verdict, want)
			}
		}
	}
	if seen[verify.Proved] < 5 || seen[verify.Refuted] < 5 {
		t.Errorf("the graphs are too one-sided: %v", seen)
	}
}
