package proof

// Clausal is the part of a certificate that answers a problem with formulas.
type Clausal struct{}

func (k *checker) checkClausal(*Clausal) error {
	return reject("this checker cannot check a clausal part")
}
