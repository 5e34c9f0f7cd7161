package prover

import (
	"context"

	"github.com/groundwork-eq/groundwork/equiv/proof"
	"github.com/groundwork-eq/groundwork/internal/flat"
	"github.com/groundwork-eq/groundwork/term"
)

// A universe numbers a set of terms that is closed under subterms.
type universe struct {
	bank   *term.Bank
	terms  []term.Term
	places placeMap[term.Term]
	args   [][]int32
	uses   [][]use
}

// A use is an occurrence of a term as an argument.
type use struct{ parent, position int32 }

// newUniverse returns the subterms of the roots and of all that the axioms mention.
func newUniverse(bank *term.Bank, axioms []proof.Link, roots ...term.Term) *universe {
	for i := range axioms {
		roots = append(roots, axioms[i].Left, axioms[i].Right)
		for _, need := range axioms[i].Needs(bank) {
			roots = append(roots, need.Left, need.Right)
		}
	}
	u := &universe{bank: bank}
	for t := range bank.Subterms(roots...) {
		at := int32(len(u.terms))
		args := make([]int32, len(bank.Args(t)))
		for i, arg := range bank.Args(t) {
			args[i] = u.places.of(arg)
			u.uses[args[i]] = append(u.uses[args[i]], use{at, int32(i)})
		}
		u.places.set(t, at)
		u.terms, u.args, u.uses = append(u.terms, t), append(u.args, args), append(u.uses, nil)
	}
	return u
}

// A closure is a plain congruence closure of a universe. It never decides a goal:
// it serves to prove again, from fewer axioms and with no stray terms, what an
// engine has proved.
type closure struct {
	*universe
	nodes []closureNode
	index flat.Index // of terms by the hash they had when inserted
	log   []proof.Link
	logs  bool
}

type closureNode struct {
	class, next int32  // next goes round the members of the class
	size        int32  // of the class, in members and uses
	twin        int32  // a congruent term that stands for this one in the index, or itself
	hash        uint64 // a sum, so one changed argument updates it in constant time
}

func newClosure(u *universe, logs bool) *closure {
	c := &closure{universe: u, nodes: make([]closureNode, len(u.terms)), logs: logs}
	c.index.Reserve(len(u.terms))
	for i, t := range u.terms {
		at := int32(i)
		c.nodes[at] = closureNode{at, at, 1 + int32(len(u.uses[at])), at, uint64(u.bank.Head(t))}
		for position, arg := range u.args[at] {
			c.nodes[at].hash += hashArgument(int32(position), arg)
		}
		c.index.Insert(flat.Finish(c.nodes[at].hash), uint32(at))
	}
	return c
}

func hashArgument(position, class int32) uint64 {
	return flat.Mix(flat.Mix(1, uint64(position)<<32|uint64(class)), 1)
}

func (c *closure) classOf(t term.Term) int32 { return c.nodes[c.places.of(t)].class }

func (c *closure) holds(e term.Equation) bool { return c.classOf(e.Left) == c.classOf(e.Right) }

func (c *closure) holdAll(equations []term.Equation) bool {
	for _, e := range equations {
		if !c.holds(e) {
			return false
		}
	}
	return true
}

// assumeAll assumes each axiom as soon as its conditions hold.
func (c *closure) assumeAll(ctx context.Context, axioms []proof.Link) error {
	for {
		var waiting []proof.Link
		for i, axiom := range axioms {
			if !c.holdAll(axiom.Needs(c.bank)) {
				waiting = append(waiting, axiom)
			} else if err := c.assume(ctx, axiom, i); err != nil {
				return err
			}
		}
		if len(waiting) == len(axioms) {
			return nil
		}
		axioms = waiting
	}
}

func (c *closure) assume(ctx context.Context, axiom proof.Link, round int) error {
	queue := [][2]int32{{c.places.of(axiom.Left), c.places.of(axiom.Right)}}
	for i := 0; i < len(queue); i++ {
		if err := poll(ctx, round+i); err != nil {
			return err
		}
		u, v := queue[i][0], queue[i][1]
		if c.nodes[u].class == c.nodes[v].class {
			continue
		}
		if c.logs && i == 0 {
			c.log = append(c.log, axiom)
		} else if c.logs {
			c.log = append(c.log, proof.Link{Equation: term.Equation{Left: c.terms[u], Right: c.terms[v]}, Kind: proof.Congruence})
		}
		for _, parent := range c.merge(c.nodes[u].class, c.nodes[v].class) {
			if c.reinsert(parent) {
				queue = append(queue, [2]int32{parent, c.nodes[parent].twin})
			}
		}
	}
	return nil
}

// merge moves the smaller class into the larger, and returns the terms that have
// an argument that moved.
func (c *closure) merge(from, to int32) (parents []int32) {
	if c.nodes[from].size > c.nodes[to].size {
		from, to = to, from
	}
	for member := from; c.nodes[member].class == from; member = c.nodes[member].next {
		c.nodes[member].class = to
		for _, use := range c.uses[member] {
			c.nodes[use.parent].hash += hashArgument(use.position, to) - hashArgument(use.position, from)
			parents = append(parents, use.parent)
		}
	}
	c.nodes[from].next, c.nodes[to].next = c.nodes[to].next, c.nodes[from].next
	c.nodes[to].size += c.nodes[from].size
	return parents
}

// reinsert files a term under its new hash, and reports whether it found a twin.
func (c *closure) reinsert(u int32) bool {
	if c.nodes[u].twin != u {
		return false
	}
	hash, isFiled := flat.Finish(c.nodes[u].hash), false
	probe := c.index.Probe(hash)
	for found, ok := probe.Next(); ok; found, ok = probe.Next() {
		v := int32(found)
		isFiled = isFiled || v == u
		if v != u && c.nodes[v].twin == v && c.areCongruent(u, v) {
			c.nodes[u].twin = v
			return true
		}
	}
	if !isFiled {
		c.index.Insert(hash, uint32(u))
	}
	return false
}

func (c *closure) areCongruent(u, v int32) bool {
	if c.bank.Head(c.terms[u]) != c.bank.Head(c.terms[v]) {
		return false
	}
	for i, arg := range c.args[u] {
		if c.nodes[arg].class != c.nodes[c.args[v][i]].class {
			return false
		}
	}
	return true
}
