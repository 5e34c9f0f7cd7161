package trace

import (
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/saturate"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// maxInstances is how many unions of one rule an iteration shows, if steps are limited.
const maxInstances = 5

// A round is the unions of one iteration. Round 0 is those of the problem itself.
type round struct {
	*saturate.Iteration
	byRule              [][]egraph.Link
	folded, congruences []egraph.Link
}

// A saturation is a run that is being watched.
type saturation struct {
	*saturate.Runner
	rules  []saturate.Rule
	unions []egraph.Link // since the last round
}

// run saturates p, and calls visit with the graph rebuilt after each round.
func (s *saturation) run(ctx context.Context, p *problem.Problem, options saturate.Options, visit func(round)) (*saturate.Report, error) {
	g := egraph.New(p.Bank, egraph.Options{Observer: func(e egraph.Event) {
		if e.Kind == egraph.Merged && e.Reason.Kind != egraph.Given {
			s.unions = append(s.unions, egraph.Link{Left: e.Left, Right: e.Right, Reason: e.Reason})
		}
	}})
	saturate.Seed(g, p)
	options.Hook = func(it *saturate.Iteration) error {
		visit(s.round(it))
		return nil
	}
	err := g.Rebuild(ctx)
	if s.rules = saturate.FromProblem(p.Rules); err == nil {
		s.Runner, err = saturate.New(g, s.rules, options)
	}
	if err != nil {
		return nil, err
	}
	visit(s.round(&saturate.Iteration{}))
	return s.Run(ctx)
}

func (s *saturation) round(it *saturate.Iteration) round {
	r := round{Iteration: it, byRule: make([][]egraph.Link, len(s.rules))}
	for _, link := range s.unions {
		if link.Reason.Kind == egraph.Congruence {
			r.congruences = append(r.congruences, link)
		} else if rule, ok := s.RuleOf(link.Reason); ok && link.Reason.Kind == egraph.Rewrite {
			r.byRule[rule] = append(r.byRule[rule], link)
		} else {
			r.folded = append(r.folded, link)
		}
	}
	s.unions = nil
	return r
}

// Instances saturates p, and returns it as a ground problem: in place of the rules
// stand those of their instances that merged two classes. It keeps only the goals that
// were proved, since the instances cannot refute the others.
func Instances(ctx context.Context, p *problem.Problem, options saturate.Options) (*problem.Problem, *saturate.Report, error) {
	ground := problem.New(p.Bank)
	ground.Order = p.Order
	for i, e := range p.Equations {
		ground.AddEquation(e, p.Origin(i))
	}
	var s saturation
	report, err := s.run(ctx, p, options, func(r round) {
		add := func(name string, links []egraph.Link) {
			if r.Number > 0 {
				name += ", iteration " + strconv.Itoa(r.Number)
			}
			for _, link := range links {
				ground.AddEquation(term.Equation{Left: link.Left, Right: link.Right}, problem.Origin{Label: name})
			}
		}
		for i, links := range r.byRule {
			add(s.rules[i].Name, links)
		}
		add("folding", r.folded)
	})
	for _, goal := range p.Goals {
		if err == nil && s.Graph().AddTerm(goal.Left) == s.Graph().AddTerm(goal.Right) {
			ground.Goals = append(ground.Goals, goal)
		}
	}
	return ground, report, err
}

// Saturation writes what the rules of p do to its e-graph, by iteration and rule.
func Saturation(ctx context.Context, w io.Writer, p *problem.Problem, ord order.Order, limits saturate.Options, options Options) error {
	return write(ctx, w, NewNarrator(p, ord), options, func(d *document) error {
		if options.Format == JSON {
			return d.saturationJSON(limits)
		}
		return d.saturation(limits)
	})
}

func (d *document) saturation(limits saturate.Options) error {
	d.layout.title(Say("Saturation with {}", Count(len(d.problem.Rules), "rule")))
	var s saturation
	report, err := s.run(d.ctx, d.problem, limits, func(r round) {
		if d.ctx.Err() == nil {
			d.round(&s, r)
		}
	})
	if err != nil || d.ctx.Err() != nil {
		return err
	}
	d.heading(Say("Stopped after {}: {}", Count(len(report.Iterations), "iteration"), In(Prose, strings.ReplaceAll(string(report.Stop), "-", " "))))
	g := s.Graph()
	d.goals(func(goal problem.Goal) (string, Phrase) {
		left, right := g.AddTerm(goal.Left), g.AddTerm(goal.Right)
		if left == right {
			return "equal", Say("both sides are in one class")
		}
		return "not proved", Say("the sides are in different classes")
	})
	return nil
}

func (d *document) round(s *saturation, r round) {
	if r.Number == 0 {
		d.heading(Say("The start: {}", Size(s.Graph())))
	} else {
		d.heading(Say("Iteration {}, which leaves {}", number(r.Number), Size(s.Graph())))
	}
	for i, report := range r.Rules {
		if outcome := outcomeOf(report, len(r.byRule[i])); outcome != nil && d.ctx.Err() == nil {
			rule := d.relation(s.rules[i].Left, "=>", s.rules[i].Right)
			d.ready().subheading(Say("{}: {} ({})", shortened(report.Name, nil), rule, outcome))
			d.unions("rewrite", r.byRule[i], func(link egraph.Link) []Phrase { return d.substitution(s.Instance(link.Reason.ID)) })
		}
	}
	if n := len(r.folded) + len(r.congruences); n > 0 && d.ctx.Err() == nil {
		d.layout.subheading(Say("consequences ({})", Count(n, "union")))
		d.unions("fold", r.folded, nil)
		d.unions("congruence", r.congruences, nil)
	}
	if r.Number > 0 && !r.Changed && r.Complete && d.ctx.Err() == nil {
		d.layout.subheading(Say("nothing new"))
	}
	if d.State && d.ctx.Err() == nil {
		d.layout.state(d.Classes(s.Graph()))
	}
}

// outcomeOf says what a rule did in an iteration, or returns nil if it did nothing.
func outcomeOf(report saturate.RuleReport, unions int) Phrase {
	switch {
	case report.Banned > 0:
		return Say("banned for having too many matches")
	case unions == 0:
		return nil
	}
	return Say("{}, {}", Count(report.Matches, "match"), Count(unions, "union"))
}

func (d *document) unions(name string, links []egraph.Link, why func(egraph.Link) []Phrase) {
	for i, link := range links {
		if i == maxInstances && d.MaxSteps > 0 && d.ctx.Err() == nil {
			d.ready().entry(0, Entry{Rows: []Row{{Text: Say("and {} more", number(len(links)-i)).faint()}}})
			return
		}
		if !d.admit() {
			return
		}
		entry := Entry{Name: name, Rows: []Row{{Text: d.relation(link.Left, "=", link.Right)}}}
		if why != nil {
			entry.Why = why(link)
		}
		d.entry(entry)
	}
}

func (d *document) substitution(instance saturate.Instance) []Phrase {
	var bindings []Phrase
	for i, v := range instance.Vars {
		bindings = append(bindings, d.relation(v, "=", instance.Values[i]))
	}
	if len(bindings) == 0 {
		return nil
	}
	return []Phrase{Join(Say(", "), bindings...)}
}

func (d *document) saturationJSON(limits saturate.Options) error {
	var s saturation
	report, err := s.run(d.ctx, d.problem, limits, func(r round) {
		unions := func(kind, name string, links []egraph.Link) {
			for i := 0; i < len(links) && d.admit(); i++ {
				o := d.begin(kind)
				if o.number("iteration", r.Number); name != "" {
					o.text("name", name)
				}
				d.sides(o, links[i].Left, links[i].Right)
				d.finish(o)
			}
		}
		for i, links := range r.byRule {
			unions("rewrite", s.rules[i].Name, links)
		}
		unions("fold", "", r.folded)
		unions("congruence", "", r.congruences)
		o := d.begin("iteration")
		o.number("iteration", r.Number)
		o.number("nodes", s.Graph().NumNodes())
		o.number("classes", s.Graph().NumClasses())
		d.finish(o)
	})
	if err == nil {
		o := d.begin("stop")
		o.text("stop", string(report.Stop))
		d.finish(o)
	}
	return err
}
