package saturate

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/groundwork-eq/groundwork/term"
)

// An Engine holds rules and a congruence that they grow: an e-graph, or a
// rewrite system. A [Loop] calls Search, then Apply for each rule, then Rebuild.
type Engine interface {
	// Rules returns the names of the rules.
	Rules() []string
	// Search finds each rule's matches within its quota and holds on to them.
	Search(ctx context.Context, quotas []Quota) ([]Found, error)
	// Apply applies the matches held for one rule. It stops after a match that
	// leaves more than maxNodes nodes, and reports how many it applied.
	Apply(ctx context.Context, rule, maxNodes int) (int, error)
	// Rebuild draws the consequences of what was applied.
	Rebuild(ctx context.Context) error
	// Size counts the known terms modulo the congruence. Before a rebuild it may
	// count too many.
	Size() Size
	// Version, asked after a rebuild, differs from an earlier answer exactly when
	// a term has become known or something has been learned since.
	Version() uint64
	// Equal reports, after a rebuild, whether two known terms are equal.
	Equal(s, t term.Term) bool
}

// Found is the outcome of the search for one rule.
type Found struct {
	Matches  int  // how many were found
	Held     int  // how many Apply will apply
	Overflow bool // the rule went over its quota
}

// A Loop runs an engine: it schedules the rules, keeps to the limits, and says
// honestly why it stopped.
type Loop struct {
	engine    Engine
	options   Options
	iteration int // those done
	rules     []standing
}

// standing is a rule's record with the scheduler.
type standing struct {
	overflows   int
	bannedUntil int // the first iteration, from 0, in which it runs again
}

// NewLoop returns a loop over an engine that knows the sides of the goals
// already. The options for the matcher are the engine's concern.
func NewLoop(engine Engine, options Options) *Loop {
	return &Loop{engine: engine, options: options.withDefaults()}
}

var errOwnTimeout = errors.New("saturate: time limit")

// Run iterates until it has a reason to stop, and leaves the engine rebuilt.
// Each run starts with no rule banned. There is always a report, also beside an
// error: that of ctx, of a rule or hook, or of an analysis.
func (l *Loop) Run(ctx context.Context) (*Report, error) {
	start, report := time.Now(), &Report{}
	if l.options.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, l.options.Timeout, errOwnTimeout)
		defer cancel()
	}
	l.iteration, l.rules = 0, l.rules[:0]
	err := l.settle(ctx)
	for err == nil && report.Stop == "" {
		if report.Stop = l.reasonToStop(); report.Stop == "" {
			err = l.advance(ctx, report)
		}
	}
	switch {
	case err == nil:
	case errors.Is(err, context.DeadlineExceeded) && errors.Is(context.Cause(ctx), errOwnTimeout):
		report.Stop, err = TimeLimit, nil
	case errors.Is(err, context.DeadlineExceeded):
		report.Stop = TimeLimit
	default:
		report.Stop = Interrupted
	}
	if err == nil && report.Stop != Saturated && report.Stop != GoalsProved && l.goalsHold() {
		report.Stop = GoalsProved
	}
	report.Size, report.Time = l.engine.Size(), time.Since(start)
	return report, err
}

func (l *Loop) reasonToStop() Stop {
	switch {
	case l.goalsHold():
		return GoalsProved
	case l.engine.Size().Nodes > l.options.Nodes:
		return NodeLimit
	case l.iteration >= l.options.Iterations:
		return IterationLimit
	}
	return ""
}

func (l *Loop) goalsHold() bool {
	isOpen := func(goal term.Equation) bool { return !l.engine.Equal(goal.Left, goal.Right) }
	return len(l.options.Goals) > 0 && !slices.ContainsFunc(l.options.Goals, isOpen) ||
		l.options.Until != nil && l.options.Until()
}

// advance does one iteration of a run, and sets the reason to stop if it gives one.
func (l *Loop) advance(ctx context.Context, report *Report) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	before := l.engine.Version()
	iteration, err := l.Step(ctx)
	report.Iterations = append(report.Iterations, iteration)
	heldBack := slices.ContainsFunc(iteration.Rules, func(r RuleReport) bool { return r.Overflows+r.Banned > 0 })
	switch {
	case err != nil:
	case !iteration.Complete:
		report.Stop = NodeLimit
	case l.engine.Version() != before:
	case heldBack:
		l.skipToEndOfBan()
	default:
		report.Stop = Saturated
	}
	return err
}

// skipToEndOfBan shortens all bans alike, until one is over. It is for when the
// other rules have nothing left to do.
func (l *Loop) skipToEndOfBan() {
	wait := 0
	for _, r := range l.rules {
		if left := r.bannedUntil - (l.iteration - 1); left > 0 && (wait == 0 || left < wait) {
			wait = left
		}
	}
	for i := range l.rules {
		l.rules[i].bannedUntil -= wait
	}
}

// Step does one iteration with all rules, and leaves the engine rebuilt. Of the
// limits it heeds only that on nodes.
func (l *Loop) Step(ctx context.Context) (Iteration, error) {
	return l.step(ctx, func(int) bool { return true })
}

// StepOnly is [Loop.Step] with only the rules that have those indexes.
func (l *Loop) StepOnly(ctx context.Context, rules []int) (Iteration, error) {
	chosen := make([]bool, len(l.engine.Rules()))
	for _, rule := range rules {
		chosen[rule] = true
	}
	return l.step(ctx, func(rule int) bool { return chosen[rule] })
}

func (l *Loop) step(ctx context.Context, isChosen func(rule int) bool) (Iteration, error) {
	iteration := Iteration{Number: l.iteration + 1}
	if err := l.settle(ctx); err != nil {
		return iteration, err
	}
	before, start := l.engine.Version(), time.Now()
	found, err := l.search(ctx, &iteration, isChosen)
	iteration.SearchTime = time.Since(start)
	if err == nil {
		err = l.apply(ctx, &iteration, found)
		iteration.ApplyTime = time.Since(start) - iteration.SearchTime
	}
	if failure := l.settle(ctx); failure != nil {
		iteration.Complete, err = false, failure
	}
	iteration.RebuildTime = time.Since(start) - iteration.SearchTime - iteration.ApplyTime
	iteration.Size, iteration.Changed = l.engine.Size(), l.engine.Version() != before
	l.iteration++
	if err == nil && l.options.Hook != nil {
		err = l.options.Hook(&iteration)
		if failure := l.settle(ctx); err == nil {
			err = failure
		}
	}
	return iteration, err
}

// settle rebuilds to the end even if ctx is done, because the caller of a run
// that was cut short still wants the best terms so far. The work left is at
// most proportional to what was applied.
func (l *Loop) settle(ctx context.Context) error {
	return l.engine.Rebuild(context.WithoutCancel(ctx))
}

func (l *Loop) search(ctx context.Context, iteration *Iteration, isChosen func(rule int) bool) ([]Found, error) {
	names := l.engine.Rules()
	l.rules = append(l.rules, make([]standing, len(names)-len(l.rules))...)
	iteration.Rules = make([]RuleReport, len(names))
	quotas := make([]Quota, len(names))
	for i, name := range names {
		iteration.Rules[i].Name = name
		switch {
		case !isChosen(i):
			quotas[i].Skip = true
		case l.iteration < l.rules[i].bannedUntil:
			quotas[i].Skip, iteration.Rules[i].Banned = true, 1
		default:
			quotas[i] = l.options.Scheduler.Quota(l.rules[i].overflows)
		}
	}
	found, err := l.engine.Search(ctx, quotas)
	if err != nil {
		return nil, err
	}
	for i, f := range found {
		report := &iteration.Rules[i]
		if report.Matches = f.Matches; f.Overflow {
			l.rules[i] = standing{l.rules[i].overflows + 1, l.iteration + quotas[i].Ban}
			report.Overflows, report.Banned = 1, min(1, quotas[i].Ban)
		}
	}
	return found, nil
}

func (l *Loop) apply(ctx context.Context, iteration *Iteration, found []Found) (err error) {
	nodes := l.engine.Size().Nodes
	for i, f := range found {
		if f.Held == 0 {
			continue
		}
		if nodes > l.options.Nodes {
			return nil
		}
		report, before := &iteration.Rules[i], nodes
		report.Applied, err = l.engine.Apply(ctx, i, l.options.Nodes)
		nodes = l.engine.Size().Nodes
		if report.Nodes = nodes - before; err != nil || report.Applied < f.Held {
			return err
		}
	}
	iteration.Complete = true
	return nil
}
