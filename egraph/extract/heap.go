package extract

import "github.com/groundwork-eq/groundwork/internal/flat"

// A heap is a binary min-heap. Unlike container/heap it does not box its items.
type heap[T any] struct {
	items   []T
	compare func(a, b T) int
}

func (h *heap[T]) push(item T) {
	h.items = flat.Append(h.items, item)
	h.rise(len(h.items)-1, item)
}

func (h *heap[T]) rise(at int, item T) {
	for at > 0 && h.compare(item, h.items[(at-1)/2]) < 0 {
		h.items[at] = h.items[(at-1)/2]
		at = (at - 1) / 2
	}
	h.items[at] = item
}

// pop sinks the hole to a leaf and lets the last item rise from there, which
// takes half the comparisons of sinking that item.
func (h *heap[T]) pop() T {
	least, end := h.items[0], len(h.items)-1
	at := 0
	for child := 1; child < end; child = 2*at + 1 {
		if child+1 < end && h.compare(h.items[child+1], h.items[child]) < 0 {
			child++
		}
		h.items[at], at = h.items[child], child
	}
	h.rise(at, h.items[end])
	h.items = h.items[:end]
	return least
}
