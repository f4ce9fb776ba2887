package sums

// A capacity says whether a token may serve no goal, or many, instead of just one.
type capacity struct{ none, many bool }

// match gives each goal to one token that can serve it, and returns the goals of
// each token, or nil. It uses Kuhn's augmenting paths, in O(vertices × edges):
// first from the tokens that need a goal, then from the goals that are left.
func (s *search) match(goals int, tokens []capacity, serves func(goal, token int) bool) ([][]int, bool) {
	s.Work += goals*len(tokens)/4 + 1
	goalsOf, tokensOf := make([][]int, len(tokens)), make([][]int, goals)
	for g := range goals {
		for t := range tokens {
			if serves(g, t) {
				goalsOf[t], tokensOf[g] = append(goalsOf[t], g), append(tokensOf[g], t)
			}
		}
		if len(tokensOf[g]) == 0 {
			return nil, false
		}
	}
	holders := make([][]int, goals)
	for t, c := range tokens {
		if !c.none && !augment(t, goalsOf, holders, make([]bool, goals), func(int) bool { return false }) {
			return nil, false
		}
	}
	owned := make([][]int, len(tokens))
	for g, holder := range holders {
		if len(holder) > 0 {
			owned[holder[0]] = []int{g}
		}
	}
	for g, holder := range holders {
		if len(holder) == 0 && !augment(g, tokensOf, owned, make([]bool, len(tokens)), func(t int) bool { return tokens[t].many }) {
			return nil, false
		}
	}
	return owned, true
}

// augment seats v with a neighbour that is free or roomy, or whose guest can move on.
func augment(v int, neighbours, guests [][]int, visited []bool, roomy func(int) bool) bool {
	for _, w := range neighbours[v] {
		if len(guests[w]) == 0 || roomy(w) {
			guests[w] = append(guests[w], v)
			return true
		}
	}
	for _, w := range neighbours[v] {
		if !visited[w] {
			if visited[w] = true; augment(guests[w][0], neighbours, guests, visited, roomy) {
				guests[w][0] = v
				return true
			}
		}
	}
	return false
}
