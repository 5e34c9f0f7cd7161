package cli

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/internal/syntax/eq"
	"github.com/groundwork-eq/groundwork/order"
)

// flags holds the values of the flags that several commands share.
type flags struct {
	from    string
	json    bool
	timeout time.Duration
	engine  equiv.Engine

	orderKind  order.Kind
	precedence string
	weights    []string

	limits

	explain     bool
	certificate string
}

// A flagGroup adds flags that belong together to a command.
type flagGroup func(*cobra.Command)

func (r *run) inputFlags(cmd *cobra.Command) {
	choice(cmd, "from", &r.from, "input format, if the extension and content do not tell",
		"eq", "smt2", "tptp", "ari", "trs", "egg", "json")
	cmd.Flags().Var((*duration)(&r.timeout), "timeout", "give up after this long, such as 500ms or 2m")
}

func (r *run) jsonFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&r.json, "json", false, "print the results as JSON")
}

func (r *run) engineFlag(cmd *cobra.Command) {
	choice(cmd, "engine", &r.engine, "default: completion, or egraph for saturation",
		equiv.Completion, equiv.EGraph, equiv.Both)
}

func (r *run) orderFlags(cmd *cobra.Command) {
	choice(cmd, "order", &r.orderKind, "the term order, in place of the file's", order.KBO, order.LPO)
	cmd.Flags().StringVar(&r.precedence, "precedence", "", "the greatest symbols, such as `'f > g > a'`")
	cmd.Flags().StringArrayVar(&r.weights, "weight", nil, "a KBO weight, such as `f=2`; may be repeated")
}

func (r *run) explainFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&r.explain, "explain", false, "give the reasons for each answer")
}

func (r *run) certificateFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&r.certificate, "certificate", "", "write evidence for verify to `FILE`")
}

// applyOrderFlags overrides the order that a file chose.
func (r *run) applyOrderFlags(config *order.Config) (err error) {
	if r.changed("order") {
		config.Kind = r.orderKind
	}
	if r.changed("precedence") {
		if config.Precedence = nil; strings.TrimSpace(r.precedence) != "" {
			config.Precedence, err = eq.Precedence(argument("--precedence", r.precedence))
		}
	}
	for _, setting := range r.weights {
		at := strings.LastIndexByte(setting, '=')
		weight, ok := new(big.Int).SetString(strings.TrimSpace(setting[at+1:]), 10)
		if at < 1 || !ok {
			return fmt.Errorf("--weight takes a name and a whole number, such as f=2, not %q", setting)
		}
		name := strings.TrimSpace(setting[:at])
		if names, err := eq.Precedence(argument("--weight", name)); err == nil && len(names) == 1 {
			name = names[0] // as the file would read it: unquoted and normalised
		}
		if config.Weights == nil {
			config.Weights = map[string]*big.Int{}
		}
		config.Weights[name] = weight
	}
	return err
}

// argument wraps text from the command line, so that errors can point into it.
func argument(name, text string) *source.File {
	return &source.File{Name: "<" + name + ">", Text: strings.ToValidUTF8(text, "\uFFFD")}
}

// choice adds a flag that takes one of the values, spelled as they print.
func choice[T any](cmd *cobra.Command, name string, target *T, usage string, values ...T) {
	c := &choiceValue{set: func(i int) { *target = values[i] }}
	for _, value := range values {
		c.names = append(c.names, fmt.Sprint(value))
	}
	cmd.Flags().Var(c, name, usage)
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(c.names, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

type choiceValue struct {
	names []string
	set   func(int)
}

func (c *choiceValue) String() string { return "" }
func (c *choiceValue) Type() string   { return strings.Join(c.names, "|") }

func (c *choiceValue) Set(text string) error {
	i := slices.Index(c.names, strings.ToLower(text))
	if i < 0 {
		return errors.New("choose one of " + strings.Join(c.names, ", "))
	}
	c.set(i)
	return nil
}

// count adds a flag that takes a positive whole number. Its default is *target.
func count(cmd *cobra.Command, name string, target *int, usage string) {
	cmd.Flags().Var((*positive)(target), name, usage)
}

type positive int

func (p *positive) String() string { return strconv.Itoa(int(*p)) }
func (p *positive) Type() string   { return "N" }

func (p *positive) Set(text string) error {
	n, err := strconv.Atoi(strings.NewReplacer("_", "", ",", "").Replace(text))
	if err != nil || n < 1 {
		return errors.New("give a whole number of at least 1")
	}
	*p = positive(n)
	return nil
}

// A duration is a flag like 5s. A bare number counts seconds.
type duration time.Duration

func (d *duration) String() string { return "" }
func (d *duration) Type() string   { return "TIME" }

func (d *duration) Set(text string) error {
	value, err := time.ParseDuration(text)
	if err != nil {
		value, err = time.ParseDuration(text + "s")
	}
	if err != nil || value < 0 {
		return errors.New("give a time such as 500ms, 5s or 2m")
	}
	*d = duration(value)
	return nil
}

// arguments checks the number of a command's arguments. A negative most is no limit.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return fmt.Errorf("too few arguments\nusage: %s", cmd.UseLine())
		case most >= 0 && len(args) > most:
			return fmt.Errorf("too many arguments; put a term with spaces in quotes\nusage: %s", cmd.UseLine())
		}
		return nil
	}
}
