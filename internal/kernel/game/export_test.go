package game

// CheckWithin is [Arena.Check] for a strategy that may never close.
func (a *arena) CheckWithin(s Strategy, work int) (int, error) { return a.check(s, a.Work()+work) }
