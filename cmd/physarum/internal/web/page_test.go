package web

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/physarum/physarum/cmd/physarum/internal/play"
	"github.com/physarum/physarum/io/draw"
)

const hostile = `</script><img src=x onerror=alert(1)>&`

func quoted(s string) string {
	text, _ := json.Marshal(s)
	return string(text)
}

func (p *tab) awaitText(id, want string) {
	p.Helper()
	p.await(fmt.Sprintf(`(e => !e.hidden && e.textContent.includes(%s))(document.getElementById(%q))`, quoted(want), id))
}

func (p *tab) press(keys string) { p.Helper(); p.do(chromedp.KeyEvent(keys)) }

// inRing returns the pixel at some cells from the middle of the ring, whose cells are 80 pixels wide.
func (p *tab) inRing(right, down float64) (x, y float64) {
	box := evaluate[[]float64](p, `(r => [r.x + r.width / 2, r.y + r.height / 2])(document.getElementById("view").getBoundingClientRect())`)
	return box[0] + 80*right, box[1] + 80*down
}

// awaitTube waits until the mold is bright, or not, at a place of the ring.
func (p *tab) awaitTube(right, down float64, bright bool) {
	p.Helper()
	p.await(fmt.Sprintf(`(c => {
		const copy = new OffscreenCanvas(1, 1).getContext("2d");
		copy.drawImage(c, -(c.width / 2 + %v), -(c.height / 2 + %v));
		return copy.getImageData(0, 0, 1, 1).data[0] > 230;
	})(document.getElementById("tubes")) === %v`, 80*right, 80*down, bright))
}

func (p *tab) drop(name, content string) {
	evaluate[bool](p, fmt.Sprintf(`(files => {
		files.items.add(new File([%s], %s));
		return document.body.dispatchEvent(new DragEvent("drop", {dataTransfer: files, bubbles: true, cancelable: true}));
	})(new DataTransfer())`, quoted(content), quoted(name)))
}

func (p *tab) checkNoMarkupRan() {
	p.Helper()
	if n := evaluate[int](p, `document.querySelectorAll("img").length + document.scripts.length`); n != 2 {
		p.Errorf("the page has %d images and scripts, and 2 of its own", n)
	}
}

func replayOf(t *testing.T, content string) (url string) {
	show := mustOpen(t, content)
	var film draw.Film
	if _, err := play.Run(t.Context(), show, film.Add); err != nil {
		t.Fatal(err)
	}
	picture, _ := draw.NewScene(t.Context(), show.Network())
	var html strings.Builder
	if err := picture.HTML(t.Context(), &html, film.Frames()); err != nil {
		t.Fatal(err)
	}
	name := filepath.Join(t.TempDir(), "mold.html")
	if err := os.WriteFile(name, []byte(html.String()), 0o666); err != nil {
		t.Fatal(err)
	}
	return "file:///" + strings.TrimPrefix(filepath.ToSlash(name), "/")
}

func TestPage(t *testing.T) {
	chromium := browser(t)
	hostileDOT := fmt.Sprintf(`graph "%s" { "%[1]s" [supply=1]; b [supply=-1]; "%[1]s" -- b [length=7] }`, hostile)

	t.Run("a cut reroutes the path", func(t *testing.T) {
		p := openTab(t, chromium, serve(t, mustOpen(t, ring)).url, 800, 500)
		p.press("]]")
		p.awaitText("caption", "shortest path, cost 2")
		p.awaitTube(0, -1, true)
		p.awaitTube(0, 1, false)

		x, y := p.inRing(-0.5, -1)
		p.do(chromedp.MouseEvent(chromedp.MouseMoved, x, y))
		p.awaitText("tip", "0,0 → 1,0Length1Flow1Thickness1")
		p.do(chromedp.Click(`[data-tool="cut"]`), chromedp.MouseClickXY(x, y))
		p.awaitText("caption", "shortest path, cost 6")
		p.awaitTube(0, -1, false)
		p.awaitTube(0, 1, true)

		p.press(kb.Home)
		p.awaitTube(0, -1, true)
		if now := evaluate[string](p, `document.getElementById("time").textContent`); now != "0" {
			t.Errorf("the first frame has time %q", now)
		}
	})

	t.Run("zoom and colour", func(t *testing.T) {
		p := openTab(t, chromium, serve(t, mustOpen(t, ring)).url, 800, 500)
		p.press("]]")
		p.awaitText("caption", "shortest path, cost 2")
		p.press("+")
		p.awaitTube(0, -1.5, true)
		p.awaitTube(0, -1, false)
		p.press("0p")
		p.awaitText("ramp-high", "2")
		p.awaitTube(-0.75, -1, false) // blue, as the start is
		p.awaitTube(0.75, -1, true)
	})

	t.Run("keys alone move the goal in a narrow window", func(t *testing.T) {
		p := openTab(t, chromium, serve(t, mustOpen(t, ring)).url, 360, 640)
		p.press("]]g" + kb.ArrowDown + kb.ArrowDown + kb.ArrowDown + kb.ArrowRight)
		p.awaitText("tip", "1,2")
		p.press(kb.Enter)
		p.awaitText("caption", "shortest path, cost 3")
		if width := evaluate[int](p, `document.documentElement.scrollWidth`); width > 360 {
			t.Errorf("the page is %d pixels wide", width)
		}
	})

	t.Run("uploads", func(t *testing.T) {
		s := serve(t, mustOpen(t, ring))
		p := openTab(t, chromium, s.url, 800, 500)
		p.refusals = 1
		p.drop("bad.dot", "graph {\n a -- }")
		p.awaitText("message", "bad.dot:2:")
		p.awaitText("size", "9 cells")
		p.drop("large.dot", strings.Repeat(" ", 5000))
		p.awaitText("message", "the limit is 4,096")

		p.drop("<img src=x>.dot", hostileDOT)
		p.awaitText("title", "<img src=x>.dot")
		p.press(kb.ArrowRight)
		p.awaitText("tip", hostile)
		p.checkNoMarkupRan()
		svg := s.must("GET download?run=2&format=svg&id=0")
		if !evaluate[bool](p, `(d => !d.querySelector("img, script, parsererror") && d.documentElement.textContent.includes("</script><img"))(
			new DOMParser().parseFromString(`+quoted(svg)+`, "image/svg+xml"))`) {
			t.Errorf("the name is not text in the SVG: %s", svg)
		}
	})

	t.Run("a replay needs no server", func(t *testing.T) {
		p := openTab(t, chromium, replayOf(t, ring), 800, 500)
		p.press("]]")
		p.awaitText("caption", "shortest path, cost 2")
		p.awaitTube(0, -1, true)
		p.awaitTube(0, 1, false)
	})

	t.Run("a replay keeps names as text", func(t *testing.T) {
		p := openTab(t, chromium, replayOf(t, hostileDOT), 800, 500)
		p.press(kb.ArrowRight)
		p.awaitText("tip", hostile)
		p.awaitText("title", hostile)
		p.checkNoMarkupRan()
	})
}
