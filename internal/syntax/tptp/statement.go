package tptp

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/internal/syntax/split"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// MaxIncludes is the most include directives that one problem may follow. Files
// that each include the next twice would otherwise take exponential time.
const MaxIncludes = 10_000

// A parser reads one file.
type parser struct {
	scanner
	*reader
	lines     source.Lines
	includer  *parser
	selection map[string]bool // the names to take, true once met; nil takes all

	inClause bool
	scope    []binder
	bound    map[string]int // how often the statement has bound each name
	openings []opening
	operands []term.Pattern
	calls    []call
	terms    []term.Pattern
}

func (r *reader) parse(ctx context.Context, file *source.File, includer *parser, selection map[string]bool) error {
	p := &parser{
		scanner: scanner{ctx: ctx, file: file}, reader: r, lines: source.Lines{File: file},
		includer: includer, selection: selection, bound: map[string]int{},
	}
	for p.next(); p.kind != end; {
		switch p.token {
		case "cnf", "fof":
			p.annotatedFormula()
		case "include":
			p.include()
		case "tff", "thf", "tcf", "tpi":
			p.failAt(p.pos, "%s is not supported: only cnf and fof are", p.token)
		default:
			p.expected("cnf, fof or include")
		}
	}
	return p.err
}

func (p *parser) annotatedFormula() {
	s := statement{file: p.file, pos: source.Pos(p.pos)}
	p.inClause, p.scope = p.token == "cnf", p.scope[:0]
	if len(p.bound) > 0 {
		p.bound = map[string]int{}
	}
	p.next()
	p.expect("(")
	s.Origin = problem.Origin{Label: p.label(), Line: p.lines.At(s.pos)}
	p.expect(",")
	isConjecture := p.role()
	p.expect(",")
	o := p.formula()
	if p.accept(",") {
		p.skipAnnotations()
	}
	p.expect(")")
	p.expect(".")
	switch {
	case p.err != nil, !p.selects(s.Label):
	case isConjecture:
		s.formula = p.quantify("!", 0, p.build(o))
		p.conjectures = append(p.conjectures, s)
	case o.Right != term.None:
		split.Equation(p.doc.Problem, term.Equation(o), s.Origin)
	default:
		s.formula = p.quantify("!", 0, o.Left)
		p.axioms = append(p.axioms, s)
	}
}

func (p *parser) label() string {
	if p.kind != word && p.kind != number {
		p.expected("a name")
	}
	defer p.next()
	return p.name()
}

// role reads a role and reports whether the formula is to be proved.
func (p *parser) role() (isConjecture bool) {
	switch p.token {
	case "conjecture", "question":
		isConjecture = true
	case "axiom", "hypothesis", "definition", "assumption", "lemma", "theorem", "corollary", "negated_conjecture", "plain":
	default:
		p.expected("a role such as axiom, conjecture or negated_conjecture")
	}
	if p.next(); p.accept("-") {
		p.label()
	}
	return isConjecture
}

// skipAnnotations moves to the ")" that ends the statement.
func (p *parser) skipAnnotations() {
	for depth := 0; p.kind != end && (depth > 0 || p.token != ")"); p.next() {
		switch p.token {
		case "(", "[":
			depth++
		case ")", "]":
			depth--
		case ".":
			p.expected(`")"`)
		}
	}
}

// selects reports whether every include on the way here takes the named formula.
func (p *parser) selects(label string) bool {
	for ; p != nil; p = p.includer {
		if p.selection != nil {
			if _, ok := p.selection[label]; !ok {
				return false
			}
			p.selection[label] = true
		}
	}
	return true
}

func (p *parser) include() {
	p.next()
	p.expect("(")
	if p.kind != word {
		p.expected("a file name in single quotes")
	}
	pos, name := p.pos, p.name()
	p.next()
	labels, selection := p.selectionList()
	p.expect(")")
	p.expect(".")
	if file := p.open(name, pos); p.err == nil {
		p.err = p.parse(p.ctx, file, p, selection)
	}
	if i := slices.IndexFunc(labels, func(label string) bool { return !selection[label] }); i >= 0 {
		p.failAt(pos, "this file has no formula named %s", source.Shorten(labels[i]))
	}
	if p.err != nil {
		p.next()
	}
}

func (p *parser) selectionList() (labels []string, selection map[string]bool) {
	if !p.accept(",") || p.accept("*") {
		return nil, nil
	}
	selection = map[string]bool{}
	p.expect("[")
	for more := p.token != "]"; more; more = p.accept(",") {
		labels = append(labels, p.label())
		selection[labels[len(labels)-1]] = false
	}
	p.expect("]")
	return labels, selection
}

// open finds an included file beside the files that led to it, else under $TPTP.
func (p *parser) open(name string, pos int) *source.File {
	if p.includes++; p.includes > MaxIncludes {
		p.failAt(pos, "the problem has more than the limit of %d includes", MaxIncludes)
	}
	if p.err != nil {
		return nil
	}
	path, info := p.locate(filepath.FromSlash(name))
	if info == nil {
		p.err = p.file.Errorf(source.Pos(pos), "cannot find the included file %s", source.Shorten(name)).
			WithHint("put it beside this file, or set TPTP to the directory that holds Axioms")
		return nil
	}
	for q := p; q != nil; q = q.includer {
		if other, err := os.Stat(q.file.Name); err == nil && os.SameFile(info, other) {
			p.failAt(pos, "%s includes itself", source.Shorten(name))
			return nil
		}
	}
	var file *source.File
	file, p.err = source.Open(path)
	return file
}

func (p *parser) locate(name string) (string, os.FileInfo) {
	paths := []string{name}
	if !filepath.IsAbs(name) {
		paths = nil
		for q := p; q != nil; q = q.includer {
			paths = append(paths, filepath.Join(filepath.Dir(q.file.Name), name))
		}
		if root := os.Getenv("TPTP"); root != "" {
			paths = append(paths, filepath.Join(root, name))
		}
	}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return path, info
		}
	}
	return "", nil
}
