// Package source holds the options that every reader takes.
package source

// DefaultMaxSize is the most bytes, after decompression, that a reader takes
// unless told otherwise.
const DefaultMaxSize = 512 << 20

// Options says how to read a file. Callers of a reader pass Option values.
type Options struct {
	Name    string // the file's name, for errors
	Length  string // the attribute or column that holds lengths; empty picks one
	MaxSize int64  // in bytes; limits on counts of nodes, edges and cells scale with it
}

// An Option changes how a file is read.
type Option func(*Options)

// Named gives the file's name for error messages.
func Named(name string) Option { return func(o *Options) { o.Name = name } }

// Length names the attribute or column that holds lengths. "distance", where
// there is none of that name, measures between positions.
func Length(name string) Option { return func(o *Options) { o.Length = name } }

// MaxSize raises or lowers the limit on a file's size, in bytes.
func MaxSize(bytes int64) Option { return func(o *Options) { o.MaxSize = bytes } }

// Apply returns the defaults as changed by options.
func Apply(options ...Option) Options {
	var o Options
	for _, option := range options {
		option(&o)
	}
	if o.MaxSize <= 0 {
		o.MaxSize = DefaultMaxSize
	}
	return o
}
