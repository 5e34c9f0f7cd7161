package flat

// A List is a handle to a linked list in a [Lists]. The zero value is empty.
type List uint32

// Lists holds the cells of many singly linked lists in one slice. The zero
// value is ready to use.
type Lists[T any] struct{ cells []cell[T] }

type cell[T any] struct {
	head T
	tail List
}

// Grow makes room for n more cells.
func (l *Lists[T]) Grow(n int) { l.cells = Grow(l.cells, n) }

// Cons returns the list of head followed by tail.
func (l *Lists[T]) Cons(head T, tail List) List {
	l.cells = Append(l.cells, cell[T]{head, tail})
	return List(len(l.cells))
}

// Split returns the first element of a list that is not empty, and the rest.
func (l *Lists[T]) Split(list List) (T, List) {
	c := l.cells[list-1]
	return c.head, c.tail
}
