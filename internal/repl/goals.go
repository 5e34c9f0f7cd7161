package repl

import (
	"context"
	"strings"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/internal/render"
	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

func checking(explains bool) action {
	return func(s *Session, ctx context.Context, arguments *source.File) error {
		p := s.doc.Problem
		goals := p.Goals
		if strings.TrimSpace(arguments.Text) != "" {
			if err := s.doc.Goals(arguments); err != nil {
				return err
			}
			goals, p.Goals = p.Goals[len(goals):], goals
		} else if len(goals) == 0 {
			s.say("no goal")
		}
		return s.answer(ctx, goals, explains)
	}
}

func (s *Session) answer(ctx context.Context, goals []problem.Goal, explains bool) error {
	if len(goals) == 0 {
		return nil
	}
	p := *s.doc.Problem
	p.Goals = goals
	var evidence *equiv.Evidence
	var verdicts []equiv.Verdict
	var err error
	if explains {
		if evidence, err = equiv.NewEvidence(ctx, &p, s.options.Engine); err != nil {
			return err
		}
		verdicts = evidence.Verdicts
	} else {
		result, err := equiv.Check(ctx, &p, s.options.Engine)
		if err != nil {
			return err
		}
		verdicts = result.Verdicts
	}
	printer := term.NewPrinter(p.Bank)
	for i := 0; i < len(goals) && err == nil; i++ {
		s.print(printer.Line(verdicts[i].String(), ": ", printer.Format(goals[i].Left), " = ", printer.Format(goals[i].Right)))
		if explains {
			err = s.explain(ctx, printer, evidence, i)
		}
	}
	return err
}

func (s *Session) explain(ctx context.Context, printer *term.Printer, evidence *equiv.Evidence, goal int) error {
	if evidence.Verdicts[goal] == equiv.Equal {
		proof, err := evidence.Proof(ctx, goal)
		if err == nil {
			s.print(printer.Line("  " + strings.Join(render.NewProof(printer, proof).Lines(), "\n  ")))
		}
		return err
	}
	forms, err := evidence.NormalForms(ctx, goal)
	if err == nil {
		s.print(printer.Line("  the sides rewrite to ", printer.Format(forms.Left), " and ", printer.Format(forms.Right)))
	}
	return err
}
