package term

// A Pattern is a term in which variables may occur. Whatever expects a ground
// term treats a variable as one more constant.
type Pattern = Term

// Var returns the variable that is written ?name.
func (b *Bank) Var(name string) Pattern { return b.Apply(b.InternKind(Variable, name, 0)) }

// IsVar reports whether p is a variable.
func (b *Bank) IsVar(p Pattern) bool { return b.nodes[p].shape == 1 }

// IsGround reports whether no variable occurs in p.
func (b *Bank) IsGround(p Pattern) bool { return b.nodes[p].shape&1 == 0 }

// Vars returns the variables of the patterns in order of first occurrence.
func (b *Bank) Vars(patterns ...Pattern) []Pattern {
	var vars []Pattern
	for p := range b.walk(patterns, b.IsGround) {
		if b.IsVar(p) {
			vars = append(vars, p)
		}
	}
	return vars
}

// Substitute returns p with each variable that is a key of values replaced.
func (b *Bank) Substitute(p Pattern, values map[Pattern]Term) Term {
	images := map[Pattern]Term{}
	image := func(q Pattern) Term {
		if b.IsGround(q) {
			return q
		}
		return images[q]
	}
	var args []Term
	for q := range b.walk([]Pattern{p}, b.IsGround) {
		if value, ok := values[q]; ok && b.IsVar(q) {
			images[q] = value
			continue
		}
		args = args[:0]
		for _, arg := range b.Args(q) {
			args = append(args, image(arg))
		}
		images[q] = b.Apply(b.Head(q), args...)
	}
	return image(p)
}
