package completion

import (
	"github.com/groundwork-eq/groundwork/internal/flat"
	"github.com/groundwork-eq/groundwork/term"
)

// uses is a list of terms with arguments. Most have one element, and then need no
// cell. The zero value is empty, since term 0 has no arguments.
type uses struct {
	first term.Term
	rest  flat.List
}

func (u uses) isEmpty() bool { return u.first == 0 }

func (u *uses) add(cells *flat.Lists[term.Term], t term.Term) {
	if !u.isEmpty() {
		u.rest = cells.Cons(u.first, u.rest)
	}
	u.first = t
}

// tail returns the list without its first element.
func (u uses) tail(cells *flat.Lists[term.Term]) (tail uses) {
	if u.rest != 0 {
		tail.first, tail.rest = cells.Split(u.rest)
	}
	return tail
}
