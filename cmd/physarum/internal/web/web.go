// Package web shows a mold in a browser. The page asks for each frame when it
// is due, so the mold's present state is always the latest that was shown.
package web

import (
	"context"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/physarum/physarum/cmd/physarum/internal/play"
	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/draw"
	"github.com/physarum/physarum/io/source"
)

// Options are the choices of Serve. The zero value is usable.
type Options struct {
	// Ready is told the page's address, once it can be opened.
	Ready func(url string)
	// Open makes the show of a file that was dropped on the page. The name is
	// only for messages and for its extension. If nil, the page opens no files.
	Open func(ctx context.Context, name string, r io.Reader) (play.Show, error)
	// MaxUpload is the most bytes of such a file; 0 means source.DefaultMaxSize.
	MaxUpload int64
}

// An Ending is the latest state of the show that Serve was given. A file that
// was dropped on the page has no part in it, and so replaces no output.
type Ending struct {
	Network *graph.Network // as edited, and without the edges that were cut
	Answer  graph.Answer   // what the show's Finish gave, fitted to Network
	Frames  []draw.Frame   // the history, over Network
}

// Serve shows the page on a free port of the loopback interface until ctx ends.
// If the mold had not finished by then, it returns the state so far and ctx's error.
func Serve(ctx context.Context, show play.Show, o Options) (*Ending, error) {
	first, err := newRun(ctx, show, 1)
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	if o.MaxUpload <= 0 {
		o.MaxUpload = source.DefaultMaxSize
	}
	s := &server{life: ctx, options: o, run: first}
	address := listener.Addr().(*net.TCPAddr)
	web := &http.Server{
		Handler:           guard(address.Port, s.routes()),
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 10 * time.Second,
		ErrorLog:          log.New(os.Stderr, "physarum: ", 0),
	}
	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	defer web.Close()
	if o.Ready != nil {
		o.Ready("http://" + address.String() + "/")
	}

	select {
	case err := <-failed:
		return nil, err
	case <-ctx.Done():
	}
	s.mu.Lock() // a request that is under way stops with ctx, and none starts after it
	defer s.mu.Unlock()
	return first.ending(ctx)
}

// OpenBrowser asks the desktop to open an address. It does nothing where there is no desktop.
func OpenBrowser(url string) {
	var command *exec.Cmd
	switch {
	case runtime.GOOS == "darwin":
		command = exec.Command("open", url)
	case runtime.GOOS == "windows":
		command = exec.Command("rundll32", "url.dll,FileProtocolHandler", url)
	case os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != "":
		command = exec.Command("xdg-open", url)
	default:
		return
	}
	go command.Run() // if it fails, the address has been printed
}
