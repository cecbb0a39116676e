package format

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/internal/suggest"
	"github.com/physarum/physarum/io/asc"
	"github.com/physarum/physarum/io/geojson"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/maze"
)

// spellings gives the format that an extension, or a name that a person gives, stands for.
var spellings = map[string]string{
	"dot": "dot", "gv": "dot",
	"maze": "maze", "maz": "maze", "num": "maze", "map": "maze", "png": "maze", "ascii": "maze", "micromouse": "maze", "movingai": "maze",
	"mps": "mps", "lp": "lp", "dimacs": "dimacs", "min": "dimacs", "max": "dimacs", "gr": "dimacs", "asn": "dimacs", "col": "dimacs", "mtx": "mtx", "mm": "mtx",
	"tntp": "tntp", "graphml": "graphml", "xml": "graphml", "json": "json", "geojson": "geojson",
	"asc": "asc", "geotiff": "geotiff", "tif": "geotiff", "tiff": "geotiff",
	"gml": "gml", "pajek": "pajek", "paj": "pajek",
	"table": "table", "csv": "table", "tsv": "table", "edgelist": "table", "edges": "table",
}

// foreign says, by extension or by content, what a file is that would pass for an edge list and is none.
var foreign = map[string]string{
	"graph": "a METIS file; save it as Matrix Market or as an edge list",
	"metis": "a METIS file; save it as Matrix Market or as an edge list",
	"scen":  "a list of Moving AI scenarios; give the .map file",
}

// Names returns the names of the formats that Read knows.
func Names() []string { return slices.Compact(slices.Sorted(maps.Values(spellings))) }

// Lookup returns the one of Names that a name or an extension stands for.
func Lookup(name string) (string, error) {
	if format, ok := spellings[strings.ToLower(strings.TrimPrefix(name, "."))]; ok {
		return format, nil
	}
	hint := suggest.Hint(name, slices.Sorted(maps.Keys(spellings)))
	if hint == "" {
		hint = "; the formats are " + strings.Join(Names(), ", ")
	}
	return "", text.Errorf(text.Options{}, 0, "no format is named %q%s", name, hint)
}

// extension returns that of a file's name, in lower case and without dot or ".gz".
func extension(name string) string {
	return strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")), ".")
}

var (
	dotComment   = `(?:\s|//[^\r\n]*[\r\n]|#[^\r\n]*[\r\n]|/\*(?s:.*?)\*/)*`
	dotStart     = lazy.Regexp(`(?i)^` + dotComment + `(?:strict\s+)?(?:di)?graph\b` + dotComment + `(?:"(?:[^"\\]|\\(?s:.))*"|<[^{]*>|[^\s{},;]*)` + dotComment + `\{(?:[^'}]|\}\s*$|$)`)
	dotLater     = lazy.Regexp(`[\r\n]\s*(?:strict\s+)?(?:di)?graph\b[^\r\n{]*\s*\{[^'}]`) // under a title, which its reader points out
	xmlStart     = lazy.Regexp(`^<(?:[?!]|(?:graphml|html|gexf|svg|osm|kml)[\s>])`)
	jsonStart    = lazy.Regexp(`^(?:\{\s*"|\[\s*\{)`)
	rowsStart    = lazy.Regexp(`^\[\s*\[`)
	numbersStart = lazy.Regexp(`^\d+[ \t,;]+\d`)
	gmlStart     = lazy.Regexp(`(?i)^(?:(?:creator|version|comment)\s+(?:"[^"]*"|\S+)\s+|#[^\r\n]*\s+)*graph\s*\[`)
	pajekStart   = lazy.Regexp(`(?i)^\*(?:vertices\s+\d|(?:network|partition|description)\b(?s:.*)[\r\n]\s*\*vertices\s)`)
	dimacsStart  = lazy.Regexp(`(?i)^\s*p\s+(?:(?:min|sp|max|asn|edge|col|tw)\s+\S+\s+\d|aux\s+sp\s)`)
	mpsStart     = lazy.Regexp(`(?i)^(?:NAME|ROWS|OBJSENSE|OBJNAME)(?:\s|$)`)
	mpsRows      = lazy.Regexp(`(?i)(?:^|[\r\n])\s*ROWS[ \t]*[\r\n]`)
	lpStart      = lazy.Regexp(`(?is)^(?:m(?:ax|in)(?:imi[sz]e|imum)?\s*:[^,\t]*;|m(?:ax|in)(?:imi[sz]e|imum)?\b[^,].*?[\r\n]\s*(?:subject\s+to|such\s+that|st|s\.t\.)[\s:].*[<>=])`)
	tableStart   = lazy.Regexp(`(?i)^\s*"?(?:from|source|src|u|origin)"?\s*[,;\t ]\s*"?(?:to|target|dst|v|destination)\b`)
)

// byContent returns the format that the text clearly has, or nothing.
func byContent(content string) string {
	content = strings.TrimLeft(content, "\r\n")
	head := content[:min(len(content), 1<<16)]
	start := strings.ToLower(strings.TrimSpace(head[:min(len(head), 1<<12)]))
	switch {
	case asc.Detect(head):
		return "asc"
	case strings.HasPrefix(strings.TrimLeft(start, "% "), "matrixmarket"):
		return "mtx"
	case strings.Contains(start, "<number of ") && strings.Contains(start, "<end of metadata>"), strings.HasPrefix(start, "<number of "):
		return "tntp"
	case xmlStart().MatchString(start):
		return "graphml"
	case geojson.Detect(content):
		return "geojson"
	case rowsStart().MatchString(start):
		if rows, ok := text.Unbracket(content); ok && maze.Detect([]byte(rows[:min(len(rows), 1<<13)])) {
			return "maze"
		} else if ok {
			return "table"
		}
		return "json"
	case jsonStart().MatchString(start):
		return "json"
	case gmlStart().MatchString(afterComments(content, "#")):
		return "gml"
	case pajekStart().MatchString(afterComments(content, "%#/")):
		return "pajek"
	case dotStart().MatchString(head):
		return "dot"
	case dimacsStart().MatchString(afterComments(content, "cC#%")):
		return "dimacs"
	}
	if body := afterComments(content, "*"); mpsStart().MatchString(body) && mpsRows().MatchString(body) {
		return "mps"
	}
	if lpStart().MatchString(afterComments(content, `\/`)) {
		return "lp"
	}
	switch body := afterComments(content, "#"); {
	case strings.HasPrefix(start, "#") && numbersStart().MatchString(body): // a banner above an edge list
	case maze.Detect([]byte(head[:min(len(head), 1<<13)])), strings.HasPrefix(start, "###") && (body == "" || body[0] == '#'):
		return "maze"
	case dotLater().MatchString(start):
		return "dot"
	case tableStart().MatchString(start):
		return "table"
	}
	return ""
}

// afterComments returns a few kilobytes from the first line that is not blank and starts with none of the marks.
func afterComments(content, marks string) string {
	const mostComments = 100_000
	const blank = " \t\r\n"
	content = strings.TrimLeft(content, blank)
	for range mostComments {
		end := strings.IndexAny(content, "\r\n")
		if end < 0 || strings.IndexByte(marks, content[0]) < 0 {
			break
		}
		content = strings.TrimLeft(content[end:], blank)
	}
	return content[:min(len(content), 1<<12)]
}
