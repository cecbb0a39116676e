package mps

import "strings"

// fixedFields cuts a data line at the columns of fixed MPS, and appends the
// fields that a free line of the section would have. A blank name stays as an
// empty field. It reports false if there is text between the fields.
func fixedFields(fields []string, line, section string) ([]string, bool) {
	chars := []rune(line)
	cut := func(from, to int) string { // counted from 1, both included
		return strings.TrimSpace(string(chars[min(from-1, len(chars)):min(to, len(chars))]))
	}
	if cut(1, 1)+cut(4, 4)+cut(13, 14) != "" {
		return nil, false
	}
	kind, name := cut(2, 3), cut(5, 12)
	switch section {
	case "ROWS", "LAZYCONS":
		rest := cut(15, 72)
		return append(fields, kind, name), rest == "" || rest[0] == '$'
	case "BOUNDS":
		fields = append(fields, kind)
	default:
		if kind != "" {
			return nil, false
		}
	}
	// Numbers may run over their twelve columns. Columns from 73 numbered the cards.
	fields = append(fields, name, cut(15, 22), cut(24, 38), cut(40, 47), cut(49, 72))
	for len(fields) > 1 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	return fields, cut(23, 23)+cut(39, 39)+cut(48, 48) == "" && (len(chars) < 73 || chars[71] == ' ')
}
