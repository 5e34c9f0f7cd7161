package saturate

import "github.com/groundwork-eq/groundwork/egraph"

// Version returns the version of a class: the graph's first term is number 0.
func (o *Optimizer) Version(c egraph.Class) int { return int(o.ranks.facts.Of(c).version) }
