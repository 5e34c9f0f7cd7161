package flat

// A Heap is a binary min-heap. Unlike container/heap it does not box its
// elements, so pushing allocates nothing.
type Heap[T any] struct {
	Less  func(a, b T) bool
	items []T
}

// Len returns the number of elements.
func (h *Heap[T]) Len() int { return len(h.items) }

// Min returns the least element.
func (h *Heap[T]) Min() T { return h.items[0] }

// Push adds an element.
func (h *Heap[T]) Push(item T) {
	h.items = Append(h.items, item)
	h.raise(len(h.items)-1, item)
}

// Pop removes and returns the least element. It walks the hole down to a leaf
// and fills it from there, which takes half the comparisons of sifting down.
func (h *Heap[T]) Pop() T {
	least, n := h.items[0], len(h.items)-1
	hole := 0
	for child := 1; child < n; child = 2*hole + 1 {
		if child+1 < n && h.Less(h.items[child+1], h.items[child]) {
			child++
		}
		h.items[hole], hole = h.items[child], child
	}
	if n > 0 {
		h.raise(hole, h.items[n])
	}
	h.items = h.items[:n]
	return least
}

func (h *Heap[T]) raise(hole int, item T) {
	for hole > 0 && h.Less(item, h.items[(hole-1)/2]) {
		h.items[hole], hole = h.items[(hole-1)/2], (hole-1)/2
	}
	h.items[hole] = item
}
