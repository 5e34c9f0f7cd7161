package egraph

import (
	"slices"

	"github.com/groundwork-eq/groundwork/internal/flat"
)

// A sparse maps a bank's handles to nodes. It is an array in pages, so a small
// graph over a large bank pays only for the pages it touches.
type sparse struct{ pages []*page }

const pageLen = 512

// A page holds node+1, so that zero is NoNode.
type page [pageLen]Node

func (s *sparse) get(key uint32) Node {
	if i := int(key / pageLen); i < len(s.pages) && s.pages[i] != nil {
		return s.pages[i][key%pageLen] - 1
	}
	return NoNode
}

func (s *sparse) set(key uint32, n Node) {
	i := int(key / pageLen)
	if i >= len(s.pages) {
		s.pages = append(s.pages, make([]*page, i+1-len(s.pages))...)
	}
	if s.pages[i] == nil {
		s.pages[i] = new(page)
	}
	s.pages[i][key%pageLen] = n + 1
}

// contiguous gives an empty map all the pages for so many keys in one piece,
// and returns that.
func (s *sparse) contiguous(keys int) []Node {
	s.pages = make([]*page, keys/pageLen+1)
	all := flat.Make[Node](len(s.pages)*pageLen, len(s.pages)*pageLen)
	for i := range s.pages {
		s.pages[i] = (*page)(all[i*pageLen:])
	}
	return all
}

func (s *sparse) clone() sparse {
	pages := slices.Clone(s.pages)
	for i, p := range pages {
		if p != nil {
			pages[i] = new(*p)
		}
	}
	return sparse{pages}
}
