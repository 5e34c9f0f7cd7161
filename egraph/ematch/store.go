package ematch

import (
	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/internal/flat"
)

// A store holds one worker's matches in chunks that are never moved, and that
// the next search uses again.
type store struct {
	chunks [][]egraph.Class
	filled int              // the chunks before this one are full
	start  int              // where the open block begins in that chunk
	blocks [][]egraph.Class // closed, and not yet taken
}

// Chunks double from the first size to the last, counted in classes.
const (
	firstChunk     = 1 << 11
	chunkDoublings = 9
)

func (s *store) reset() {
	for i := range s.chunks {
		s.chunks[i] = s.chunks[i][:0]
	}
	s.filled, s.start = 0, 0
}

func (s *store) add(matches []egraph.Class) {
	for len(matches) > 0 {
		if s.filled == len(s.chunks) {
			size := max(len(matches), firstChunk<<min(s.filled, chunkDoublings))
			s.chunks = append(s.chunks, flat.Make[egraph.Class](0, size))
		}
		if chunk := &s.chunks[s.filled]; len(matches) <= cap(*chunk)-len(*chunk) {
			*chunk = append(*chunk, matches...)
			return
		}
		s.closeBlock()
		s.filled, s.start = s.filled+1, 0
	}
}

func (s *store) closeBlock() {
	if s.filled < len(s.chunks) && s.start < len(s.chunks[s.filled]) {
		chunk := s.chunks[s.filled]
		s.blocks, s.start = append(s.blocks, chunk[s.start:len(chunk):len(chunk)]), len(chunk)
	}
}

// take returns what was added since the last call.
func (s *store) take() [][]egraph.Class {
	s.closeBlock()
	blocks := s.blocks
	s.blocks = nil
	return blocks
}
