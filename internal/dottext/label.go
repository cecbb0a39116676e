package dottext

import (
	"html"
	"strings"

	"github.com/physarum/physarum/internal/lazy"
)

var (
	breakingTag = lazy.Regexp(`(?i)<(?:br|/td|/tr|hr)\b[^<>]*>`)
	anyTag      = lazy.Regexp(`(?s)<!--.*?-->|<[^<>]*>`)
)

// Shown returns the text that Graphviz draws for a label, with a newline between
// lines and between the cells of a table. Name takes the place of \N.
func Shown(label string, isHTML bool, name string) string {
	if isHTML {
		label = anyTag().ReplaceAllString(breakingTag().ReplaceAllString(strings.Join(strings.Fields(label), " "), "\n"), "")
	} else if strings.Contains(label, `\`) {
		label = unescapeLabel(label, name)
	}
	return strings.TrimSpace(html.UnescapeString(label))
}

func unescapeLabel(label, name string) string {
	var shown strings.Builder
	for i := 0; i < len(label); i++ {
		if label[i] != '\\' || i+1 == len(label) {
			shown.WriteByte(label[i])
			continue
		}
		switch i++; label[i] {
		case 'n', 'l', 'r':
			shown.WriteByte('\n')
		case 'N':
			shown.WriteString(unescapeLabel(name, ""))
		default:
			shown.WriteByte(label[i])
		}
	}
	return shown.String()
}

var recordSyntax = lazy.Regexp(`(?s)\\.|<[^<>]*>|[{}|]`)

// Fields returns the label of a record without its ports, and with spaces between its fields.
func Fields(label string) string {
	return recordSyntax().ReplaceAllStringFunc(label, func(found string) string {
		if found[0] == '\\' {
			return found
		}
		return " "
	})
}

var escaper = strings.NewReplacer(`\`, `\\`, "&", "&amp;")

// Literal returns the label that Graphviz draws as s.
func Literal(s string) string { return escaper.Replace(s) }
