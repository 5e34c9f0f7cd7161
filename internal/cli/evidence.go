package cli

import (
	"context"
	"errors"
	"os"
	"slices"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/internal/render"
	"github.com/groundwork-eq/groundwork/term"
)

// answerWithEvidence decides the goals for --explain or --certificate, and writes
// the certificate. It always returns answers, which are unknown if it got no further.
func (r *run) answerWithEvidence(ctx context.Context, in *input) (*answers, error) {
	a := newAnswers(in, &equiv.Result{})
	if err := r.checkCertificatePath(in.name); err != nil {
		return a, err
	}
	evidence, err := equiv.NewEvidence(ctx, in.Problem, r.options())
	if err == nil && r.certificate != "" {
		err = r.certifyGoals(ctx, evidence)
	}
	var why *render.Explanation
	if err == nil && r.explain {
		r.progress.show("shortening the proofs")
		why, err = render.Explain(ctx, in.Problem, evidence)
	}
	if err == nil {
		a = newAnswers(in, &evidence.Result)
		a.reasons = why
	}
	return a, err
}

func (r *run) certifyGoals(ctx context.Context, evidence *equiv.Evidence) error {
	r.progress.show("writing the certificate")
	certificate, err := evidence.Certificate(ctx)
	if err != nil {
		return err
	}
	if err := writeFile(r.certificate, certificate.Write); err != nil {
		return err
	}
	if slices.Contains(evidence.Verdicts, equiv.Unknown) {
		r.note("the certificate leaves out the goals that are unknown, so verify will reject it for those")
	}
	return nil
}

// certifyRules returns the reduced system and writes its certificate.
func (r *run) certifyRules(ctx context.Context, in *input) ([]term.Equation, error) {
	if err := r.checkCertificatePath(in.name); err != nil {
		return nil, err
	}
	evidence, err := r.systemEvidence(ctx, in)
	if err != nil {
		return nil, in.locate(err)
	}
	r.progress.show("writing the certificate")
	rules, certificate, err := evidence.System(ctx)
	if err != nil {
		return nil, err
	}
	return rules, writeFile(r.certificate, certificate.Write)
}

func (r *run) systemEvidence(ctx context.Context, in *input) (*equiv.Evidence, error) {
	if _, err := in.order(); err != nil {
		return nil, err
	}
	options := r.options()
	switch {
	case len(in.Formulas) > 0:
		return nil, errors.New("the rules of one model do not follow from a problem with Boolean structure\n" +
			"to certify its answer, use: groundwork check FILE --certificate OUT")
	case !in.Saturates():
		return equiv.NewEvidence(ctx, in.Problem, options)
	case !r.saturates:
		return nil, notGround(in)
	}
	options.Saturation.Goals = in.openGoals()
	evidence, err := equiv.SaturationEvidence(ctx, in.Problem, options)
	if err == nil {
		r.noteStop(evidence.Report)
	}
	return evidence, err
}

// checkCertificatePath stops a slip that would cost the user their problem.
func (r *run) checkCertificatePath(problemPath string) error {
	if r.certificate == "-" {
		return errors.New("--certificate needs the name of a file, since standard output has the results")
	}
	problem, problemErr := os.Stat(problemPath)
	target, targetErr := os.Stat(r.certificate)
	if problemErr == nil && targetErr == nil && problem.Mode().IsRegular() && os.SameFile(problem, target) {
		return errors.New("--certificate names the problem file, which it would overwrite")
	}
	return nil
}
