package egraph

import "github.com/groundwork-eq/groundwork/term"

// An Event is one step that a graph has just taken.
type Event struct {
	Kind          EventKind
	Node, Twin    Node
	Winner, Loser Class
	Left, Right   term.Term
	Reason        Reason
}

// An EventKind tells what happened, and which fields of an [Event] are set.
type EventKind uint8

// The kinds of event.
const (
	// Added: Node was made for the term Left, in a class of its own.
	Added EventKind = iota
	// Merged: Loser became part of Winner, because Left equals Right for Reason.
	Merged
	// Repaired: a child of Node, which was made for Left, was made canonical.
	Repaired
	// Congruent: Node, made for Left, was repaired and is now the same as Twin,
	// made for Right. Node dies, and Merged follows if their classes differ.
	Congruent
	// RebuildStarted: a rebuild that has work to do begins.
	RebuildStarted
	// RebuildFinished: the graph is closed again.
	RebuildFinished
)

func (g *Graph) observe(e Event) {
	if g.options.Observer != nil {
		g.options.Observer(e)
	}
}

func (g *Graph) observeRepair(n, twin Node) {
	if g.options.Observer != nil {
		g.options.Observer(g.repairEvent(n, twin))
	}
}

func (g *Graph) repairEvent(n, twin Node) Event {
	if twin == NoNode {
		return Event{Kind: Repaired, Node: n, Left: g.witnesses[n]}
	}
	return Event{Kind: Congruent, Node: n, Twin: twin, Left: g.witnesses[n], Right: g.witnesses[twin]}
}
