package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/peterh/liner"
	"github.com/spf13/cobra"

	"github.com/groundwork-eq/groundwork/internal/repl"
	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/internal/syntax/eq"
	"github.com/groundwork-eq/groundwork/term"
)

func (r *run) replCommand() *cobra.Command {
	var echo bool
	return r.command(&cobra.Command{
		Use:   "repl [FILE]",
		Short: "Add equations, ask questions, and complete by hand",
		Long: `Read statements and commands, one a line; "help" lists them. From a pipe there are
no prompts, and the exit code is 2 if a line could not be understood.`,
		Example: `  groundwork repl problem.eq
  printf 'step\nauto\n' | groundwork repl problem.eq --echo`,
		Args: arguments(0, 1),
	}, func(ctx context.Context, args []string) error {
		session, err := r.newSession(ctx, args)
		if err != nil {
			return err
		}
		if isTerminal(r.stdin) && isTerminal(r.stdout) {
			return r.converse(session, len(args) > 0)
		}
		return r.follow(session, echo)
	}, r.inputFlags, r.engineFlag, r.orderFlags, func(cmd *cobra.Command) {
		cmd.Flags().BoolVar(&echo, "echo", false, "print each line from a pipe after its prompt, as a transcript")
	})
}

func (r *run) newSession(ctx context.Context, args []string) (session *repl.Session, err error) {
	defer r.progress.stop()
	file := repl.Empty()
	if len(args) > 0 && args[0] != "-" { // standard input is read line by line anyway
		if file, err = r.open(ctx, args[0]); err != nil {
			return nil, err
		}
	}
	from, options := r.from, r.options()
	options.Saturation.Hook = nil
	return repl.New(ctx, r.out, file, repl.Options{
		Engine: options, Color: r.hasColor(), WriteFile: writeFile,
		Read: func(ctx context.Context, loaded *source.File, bank *term.Bank) (*eq.Document, error) {
			if r.from = from; loaded != file || len(args) == 0 {
				r.from = "" // --from is about FILE alone
			}
			in, err := r.parse(ctx, loaded, bank)
			if err != nil {
				return nil, err
			}
			return in.doc, nil
		},
	})
}

// A dialogue gathers lines into statements for a session.
type dialogue struct {
	*repl.Session
	readLine func(prompt string) (string, error)
	lines    int
}

// next reads a statement or a command, which may go on over several lines.
func (d *dialogue) next() (*source.File, error) {
	var lines []string
	for prompt := d.Prompt(); len(lines) == 0 || d.IsIncomplete(strings.Join(lines, "\n")); prompt = "... " {
		line, err := d.readLine(prompt)
		if errors.Is(err, io.EOF) && len(lines) > 0 {
			break
		} else if err != nil {
			return nil, err
		}
		if lines = append(lines, line); strings.TrimSpace(line) == "" && len(lines) > 1 {
			break // the way out of a bracket that was opened by mistake
		}
	}
	file, err := source.Decode(stdinName, []byte(strings.Join(lines, "\n")))
	if err == nil {
		file.LinesBefore = d.lines
	}
	d.lines += len(lines)
	return file, err
}

// runLine runs one line under --timeout, and reports its error.
func (r *run) runLine(ctx context.Context, session *repl.Session, line *source.File) (exitCode, error) {
	if r.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.timeout)
		defer cancel()
	}
	err := session.Run(ctx, line)
	if failed := r.out.Flush(); failed != nil || errors.Is(err, repl.ErrQuit) {
		return exitDone, cmp.Or(failed, io.EOF)
	}
	return r.report(err), nil
}

// follow runs the lines of a pipe, all of them, and ends with the first failure's code.
func (r *run) follow(session *repl.Session, echo bool) error {
	input := bufio.NewScanner(stream{r.untimed, r.stdin})
	input.Buffer(nil, source.MaxSize)
	d := dialogue{Session: session, readLine: func(prompt string) (string, error) {
		if !input.Scan() {
			return "", cmp.Or(input.Err(), io.EOF)
		}
		if echo {
			r.print(prompt + source.Printable(input.Text()) + "\n")
		}
		return input.Text(), nil
	}}
	for outcome := exitDone; ; {
		line, err := d.next()
		if err == nil {
			var code exitCode
			code, err = r.runLine(r.untimed, session, line)
			outcome = cmp.Or(outcome, code)
		}
		if errors.Is(err, io.EOF) {
			return outcome
		} else if err != nil {
			return err
		}
	}
}

// converse talks with a terminal. There, Ctrl-C abandons a line or an answer, and not
// the session.
func (r *run) converse(session *repl.Session, hasFile bool) error {
	ctx, stop := signal.NotifyContext(context.WithoutCancel(r.untimed), syscall.SIGTERM)
	defer stop()
	editor := liner.NewLiner()
	defer func() { _ = editor.Close() }() // it only restores the terminal
	editor.SetCtrlCAborts(true)
	editor.SetTabCompletionStyle(liner.TabPrints)
	editor.SetWordCompleter(session.Complete)
	if r.print("Type equations such as f(a) = b, or \"help\". Ctrl-D leaves.\n"); hasFile {
		session.Summarize()
	}
	d := dialogue{Session: session, readLine: func(prompt string) (string, error) {
		line, err := await(ctx, func() (string, error) { return editor.Prompt(prompt) })
		if err == nil && strings.TrimSpace(line) != "" {
			editor.AppendHistory(line)
		}
		return line, err
	}}
	err := r.out.Flush()
	for err == nil || errors.Is(err, liner.ErrPromptAborted) {
		var line *source.File
		if line, err = d.next(); errors.Is(err, io.EOF) {
			r.print("\n")
		} else if err == nil {
			answering, stop := signal.NotifyContext(ctx, os.Interrupt)
			_, err = r.runLine(answering, session, line)
			stop()
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
