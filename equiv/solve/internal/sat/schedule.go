package sat

const (
	firstReduce = 2000    // conflicts before learned clauses are first forgotten
	reduceStep  = 300     // how much longer each later interval is
	maxGarbage  = 1 << 22 // words of spent explanations that are not worth a compaction

	minRun        = 50  // conflicts between restarts, at least
	restartMargin = 1.1 // how much worse than usual the recent clauses must be
	recentWindow  = 32
	usualWindow   = 4096
)

// A schedule says when to restart and when to forget clauses. As in Glucose, the
// search restarts when the clauses it learns span more levels than they usually do.
type schedule struct {
	recentGlue, usualGlue float64 // moving averages
	observed              int
	sinceRestart          int

	nextReduce, reduceEvery int
	garbage                 int
}

func newSchedule() schedule { return schedule{nextReduce: firstReduce, reduceEvery: firstReduce} }

func (s *schedule) observe(glue int) {
	s.observed++
	s.sinceRestart++
	s.recentGlue += (float64(glue) - s.recentGlue) / float64(min(s.observed, recentWindow))
	s.usualGlue += (float64(glue) - s.usualGlue) / float64(min(s.observed, usualWindow))
}

func (s *schedule) mustRestart() bool {
	return s.sinceRestart >= minRun && s.recentGlue > restartMargin*s.usualGlue
}
