package multiset

// Within reports whether m keeps the rules of its type, and has only elements from 0 below n.
func (m Multiset) Within(n int) bool {
	for i, e := range m {
		if e.Count <= 0 || e.ID < 0 || int(e.ID) >= n || i > 0 && e.ID <= m[i-1].ID {
			return false
		}
	}
	return true
}
