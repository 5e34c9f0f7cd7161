package page_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/internal/render/page"
	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/internal/syntax/eq"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

const three = "f(a) = c; g(f(b), c) = d; b = a; goal g(c, c) = d"

// thirty has classes that grow large, and many congruences.
func thirty() string {
	var b strings.Builder
	for i := range 15 {
		fmt.Fprintf(&b, "h(f(k%d), k%d) = g(k%d)\n", i, (i+4)%15, i*7%15)
	}
	for i := range 15 {
		fmt.Fprintf(&b, "k%d = f(k%d)\n", i*4%15, i%5)
	}
	return b.String()
}

// A browser is a tab that notes every console message and request.
type browser struct {
	*testing.T
	ctx context.Context
	url string

	mutex sync.Mutex
	noise []string
}

func newBrowser(t *testing.T) *browser {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Getuid() == 0))
	ctx, timeout := context.WithTimeout(context.Background(), 3*time.Minute)
	ctx, stop := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	b := &browser{T: t, ctx: ctx}
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	var listeners sync.WaitGroup
	listeners.Go(func() {
		for message, err := range messages {
			b.note(err, message.String)
		}
	})
	listeners.Go(func() {
		for request, err := range requests {
			b.note(err, func() string { return request.Request.URL })
		}
	})
	t.Cleanup(func() {
		closeTab()
		stop()
		timeout()
		listeners.Wait()
	})
	return b
}

func (b *browser) note(err error, text func() string) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if err == nil {
		b.noise = append(b.noise, text())
	}
}

// mustBeQuiet demands that loading the page was the only request, and that nothing
// was logged. A message of its own shows that all earlier ones have arrived.
func (b *browser) mustBeQuiet() {
	b.do(chromedp.Evaluate[chromedp.Void](`console.log("the end")`))
	var noise []string
	require.Eventually(b, func() bool {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		noise, b.noise = append(noise, b.noise...), nil
		return strings.Contains(strings.Join(noise, "\n"), "the end")
	}, time.Minute, 10*time.Millisecond)
	require.Len(b, noise, 2)
	require.Contains(b, noise, b.url)
}

func (b *browser) open(text string, options page.Options) {
	doc, err := eq.Read(b.ctx, &source.File{Text: text}, term.NewBank())
	require.NoError(b, err)
	var out bytes.Buffer
	require.NoError(b, page.Write(b.ctx, &out, doc.Problem, order.Default(doc.Problem.Bank), options))
	path := filepath.Join(b.TempDir(), "page.html")
	require.NoError(b, os.WriteFile(path, out.Bytes(), 0o600))
	b.url = "file://" + filepath.ToSlash(path)
	b.do(chromedp.EmulateViewport(1280, 720), chromedp.Navigate(b.url))
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	require.NoError(b, chromedp.Do(b.ctx, steps...))
}

func evaluate[T any](b *browser, script string) T {
	b.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script))
	require.NoError(b, err)
	return result
}

func (b *browser) shows(selector string, want ...string) {
	b.Helper()
	got := evaluate[[]string](b, fmt.Sprintf(`[...document.querySelectorAll(%q)].map(e => e.textContent.replace(/\s/g, " "))`, selector))
	require.Equal(b, append([]string{}, want...), got, selector)
}

func (b *browser) pointAt(selector string) {
	at := evaluate[[2]float64](b, fmt.Sprintf(`(r => [r.x + r.width / 2, r.y + r.height / 2])(document.querySelector(%q).getBoundingClientRect())`, selector))
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, at[0], at[1]))
}

func TestBrowser(t *testing.T) {
	b := newBrowser(t)
	for _, test := range []struct {
		name string
		run  func(*browser)
	}{{"stepping", stepping}, {"pointing", pointing}, {"layout", layout}, {"names", names}, {"limits", limits}} {
		t.Run(test.name, func(t *testing.T) {
			b.T = t
			test.run(b)
			b.mustBeQuiet()
		})
	}
}

func stepping(b *browser) {
	b.open(three, page.Options{})
	b.shows("#counter", "0 / 10")
	b.shows(".node:not(.absent)")
	b.do(chromedp.Click(chromedp.CSS("#next")), chromedp.KeyEvent(kb.ArrowRight))
	b.shows(".inference", "orient", "union")
	b.shows("li.now", "R1f(a) → c")
	b.shows(".node.now > text", "f(#1)", "c")
	b.shows(".tag.name", "#1", "#2")

	b.do(chromedp.Focus(chromedp.CSS("#slider")), chromedp.KeyEvent(strings.Repeat(kb.ArrowRight, 5)))
	b.shows("#counter", "7 / 10")
	b.shows("#completion-step .marked", "b", "a")
	b.shows("#egraph-step .inference", "rebuild", "congruence")
	b.shows("li.used", "R3b → a")

	b.do(chromedp.KeyEvent(kb.End + kb.ArrowRight))
	b.shows("#rules li", "R1f(a) → c", "R3b → a", "R4g(c, c) → d")
	b.shows("#completion-step .inference", "done", "equal")
	b.shows(".node.least > text", "a", "c", "d")
	b.shows(".node.dead > text", "f(#1)")
	b.shows("#balance", "3 rules = 6 e-nodes - 3 classes")

	b.do(chromedp.Click(chromedp.CSS("#back")))
	b.shows("#counter", "9 / 10")
	b.do(chromedp.KeyEvent(kb.Home), chromedp.Click(chromedp.CSS("#slider"))) // its middle
	require.InDelta(b, 5, evaluate[float64](b, `parseInt(document.querySelector("#counter").textContent)`), 0.5)

	background := `getComputedStyle(document.body).backgroundColor`
	before := evaluate[string](b, background)
	b.do(chromedp.Click(chromedp.CSS("#theme")))
	require.NotEqual(b, before, evaluate[string](b, background))
}

func pointing(b *browser) {
	b.open(three, page.Options{})
	b.do(chromedp.KeyEvent(kb.End))
	b.pointAt(`[data-item="R4"]`)
	b.shows(".node.pointed > text", "g(#2, #2)")
	b.pointAt(`[data-node="1"] rect`)
	b.shows("li.pointed", "R1f(a) → c")
	b.pointAt("h1")
	b.shows(".pointed")
	b.do(chromedp.Focus(chromedp.CSS(`[data-item="R1"]`)), chromedp.KeyEvent(kb.Tab))
	b.shows(".node.pointed > text", "b")
	b.do(chromedp.KeyEvent(kb.ArrowLeft))
	b.shows(".node.pointed > text", "b")
}

// faults steps through the run, and lists what moves, overlaps or is clipped.
const faults = `(() => {
  const found = new Set(), places = new Map(), all = (selector) => [...document.querySelectorAll(selector)];
  const meets = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  for (let step = 0; step <= lastFrame; step += 3) {
    show(step);
    const borders = [...classShapes].map(([c, shape]) => [c, [...shape.querySelectorAll(".border")].map((r) => r.getBBox())]);
    for (const node of all(".node:not(.absent)")) {
      const n = Number(node.dataset.node), box = node.children[0].getBBox(), place = box.x + " " + box.y;
      if ((places.get(n) ?? place) !== place) found.add("moved: " + n);
      places.set(n, place);
      if (node.children[1].getBBox().width > box.width) found.add("label too wide: " + n);
      for (const [c, rects] of borders) {
        if (rects.some((r) => meets(r, box)) !== (classOf[n] === c)) found.add("wrong box: " + n);
      }
    }
    const live = all(".node:not(.absent, .dead)").length, least = all(".node.least").length;
    if (film.frames[step].balance && (least !== borders.length || live - least !== all("#rules [data-item]").length)) found.add("unbalanced: " + step);
    const root = document.documentElement;
    if (root.scrollWidth > innerWidth || root.scrollHeight > innerHeight) found.add("the page scrolls");
  }
  return [...found];
})()`

func layout(b *browser) {
	b.open(thirty(), page.Options{})
	for _, size := range [][2]int64{{1280, 720}, {375, 667}} {
		b.do(chromedp.EmulateViewport(size[0], size[1]), chromedp.Evaluate[chromedp.Void]("fit()"))
		require.Empty(b, evaluate[[]string](b, faults), "at %v", size)
	}
}

func names(b *browser) {
	b.open(`"</script><b>" = "a\"b"; "{{data}}<!--": "50%_&" = "\x1b\u2028"`, page.Options{Title: "<b>&{{data}}"})
	b.do(chromedp.KeyEvent(kb.End))
	b.shows("h1", "<b>&{{data}}")
	b.shows("#rules li", `R1"a\"b" → "</script><b>"`, `R2"50%_&" → "\x1b\u2028"`)
	b.shows(".node > text", `"</script><b>"`, `"a\"b"`, `"50%_&"`, `"\x1b\u2028"`)
}

func limits(b *browser) {
	b.open("", page.Options{})
	b.do(chromedp.KeyEvent(kb.End))
	b.shows("#completion-step .text", "The reduced system has 0 rules.")
	b.mustBeQuiet()

	b.open(three, page.Options{MaxSteps: 7})
	b.do(chromedp.KeyEvent(kb.End))
	b.shows("#completion-step .text", "The page stops after 1 equation, with 2 equations to go, at the limit of 7 steps.")
}
