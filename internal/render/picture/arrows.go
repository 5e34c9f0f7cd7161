package picture

import (
	"fmt"
	"math"
	"strings"
)

const (
	loopDepth = 44 // the least gap between layers, which has room for a loop
	tipLength = 8  // an arrow ends in a straight piece for its head
)

// A pen writes SVG path data.
type pen struct {
	strings.Builder
	x, y float64
}

func (p *pen) draw(command string, x, y float64) {
	fmt.Fprintf(p, "%s%.0f %.0f", command, x, y)
	p.x, p.y = x, y
}

// curve leaves and arrives vertically, with those heights for its control points.
func (p *pen) curve(leave, arrive, x, y float64) {
	p.draw(fmt.Sprintf("C%.0f %.0f %.0f %.0f ", p.x, leave, x, arrive), x, y)
}

func (p *pen) bend(x, y float64) { p.curve((p.y+y)/2, (p.y+y)/2, x, y) }

// port returns the x at which an arrow leaves its cell. Ports are in argument order.
func port(cell Rect, a Arrow) float64 {
	return cell.X + cell.W*float64(2*a.Index+1)/float64(2*a.Arity)
}

// edge returns the y of the bottom of r if sign is positive, and else of its top.
func (r Rect) edge(sign float64) float64 { return r.Y + r.H*(1+sign)/2 }

// route draws an arrow through its lanes. It comes down on the top of its target,
// or up against the bottom.
func (l *Layout) route(a Arrow, lanes []Rect) string {
	cell, from, to := l.rect(a.From), l.Boxes[a.From.Group], l.Boxes[a.To.Group]
	var p pen
	x, sign := port(cell, a), math.Copysign(1, to.Y-from.Y)
	if sign < 0 && 2*a.Index+1 == a.Arity {
		x += cell.W / 5 // clear of what arrives in the middle
	}
	p.draw("M", x, cell.edge(sign))
	p.draw("L", x, from.edge(sign))
	for _, lane := range lanes {
		p.bend(lane.X, lane.edge(-sign))
		p.draw("L", lane.X, lane.edge(sign))
	}
	x = l.landing(a, p.x, to.Y > from.Y)
	if to.Y == from.Y {
		sign = -1
		depth := p.y + min(24+math.Abs(x-p.x)/12, loopDepth-4)
		p.curve(depth, depth, x, to.edge(1)+tipLength)
	} else {
		p.bend(x, to.edge(-sign)-sign*tipLength)
	}
	p.draw("L", x, to.edge(-sign)-sign)
	return p.String()
}

// landing returns the x at which an arrow that comes from x meets its target. From
// below, it keeps clear of the ports.
func (l *Layout) landing(a Arrow, x float64, fromAbove bool) float64 {
	target := l.rect(a.To)
	middle, reach := target.X+target.W/2, target.W/2-16
	switch isCell := a.To.Cell != WholeGroup; {
	case isCell && fromAbove:
		return middle
	case isCell && x > middle:
		return target.X + target.W - 4
	case isCell:
		return target.X + 4
	case fromAbove:
		return middle + max(-reach, min(reach, (x-middle)*0.6))
	case a.From.Group != a.To.Group && x > middle && target.W > 200:
		return target.X + target.W - 12
	case a.From.Group != a.To.Group:
		return target.X + 18
	}
	cell := l.rect(a.From)
	if 2*a.Index < a.Arity {
		return min(cell.X+2, x-20)
	}
	return min(max(cell.X+cell.W-2, x+20), target.X+target.W-8)
}

// direct draws an arrow between cells without regard for what lies between.
func direct(from, to Rect, a Arrow) string {
	var p pen
	sign, x := math.Copysign(1, to.Y-from.Y), to.X+to.W/2
	p.draw("M", port(from, a), from.edge(sign))
	if from.Y == to.Y {
		sign = -1
		p.curve(p.y+rowGap-6, p.y+rowGap-6, x, p.y+tipLength)
	} else {
		p.bend(x, to.edge(-sign)-sign*tipLength)
	}
	p.draw("L", x, to.edge(-sign)-sign)
	return p.String()
}
