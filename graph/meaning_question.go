package graph

import (
	"slices"
	"strings"

	"github.com/physarum/physarum/internal/record"
)

// endNames lists what people call the two ends of a path, the surest first.
var endNames = [...][2]string{
	{"start", "goal"}, {"start", "end"}, {"start", "finish"}, {"start", "exit"}, {"start", "target"},
	{"source", "sink"}, {"source", "target"}, {"source", "destination"}, {"origin", "destination"},
	{"src", "dst"}, {"src", "dest"}, {"entrance", "exit"}, {"entry", "exit"}, {"s", "t"},
}

func (n *Network) interpretQuestion() error {
	n.Question.Surplus = n.Question.Surplus || n.flag(record.Surplus)
	if n.Question.IsPath() {
		return nil
	}
	recorded, _ := n.attrs.field(record.Question).text(0)
	if recorded == record.Flow {
		return nil
	}
	from, to, err := n.recordedEnds()
	if err != nil {
		return err
	}
	if len(from) == 0 || len(to) == 0 {
		if recorded == record.None || slices.ContainsFunc(n.supply, func(supply float64) bool { return supply != 0 }) {
			return nil
		}
		from, to = n.guessEnds()
	}
	if len(from) > 0 {
		n.Question.From, n.Question.To = from, to
	}
	return nil
}

func (n *Network) recordedEnds() (from, to []int, err error) {
	ends := n.nodeAttrs.field(record.End)
	for v := 0; v < len(n.names) && ends.exists(); v++ {
		switch end, _ := ends.text(v); strings.ToLower(end) {
		case "":
		case record.From:
			from = append(from, v)
		case record.To:
			to = append(to, v)
		case record.Both:
			from, to = append(from, v), append(to, v)
		default:
			return nil, nil, n.NodeError(v, "%s is %q, but must be %s, %s or %s", record.End, end, record.From, record.To, record.Both)
		}
	}
	return from, to, nil
}

// guessEnds looks for telling names, then for telling labels, then for two double circles.
func (n *Network) guessEnds() (from, to []int) {
	if from, to = n.endsCalled(n.Name); from != nil {
		return from, to
	}
	labels := n.nodeAttrs.field("label")
	if from, to = n.endsCalled(func(v int) string { label, _ := labels.text(v); return label }); from != nil {
		return from, to
	}
	var circles []int
	shapes := n.nodeAttrs.field("shape")
	for v := 0; v < len(n.names) && shapes.exists(); v++ {
		if shape, _ := shapes.text(v); strings.EqualFold(shape, "doublecircle") {
			circles = append(circles, v)
		}
	}
	if len(circles) != 2 {
		return nil, nil
	}
	return circles[:1:1], circles[1:]
}

// endsCalled returns the first pair of endNames of which each fits exactly one
// node. Where letter case alone tells nodes apart, lower case wins.
func (n *Network) endsCalled(name func(v int) string) (from, to []int) {
	const longestName = len("destination")
	type matches struct{ exact, folded []int }
	called := map[string]*matches{}
	for _, pair := range endNames {
		called[pair[0]], called[pair[1]] = &matches{}, &matches{}
	}
	for v := range n.names {
		if s := name(v); s != "" && len(s) <= longestName && s[0] >= 'A' {
			lower := strings.ToLower(s)
			if m := called[lower]; m != nil {
				m.folded = append(m.folded, v)
				if s == lower {
					m.exact = append(m.exact, v)
				}
			}
		}
	}
	for _, pair := range endNames {
		start, goal := called[pair[0]], called[pair[1]]
		if len(start.exact) == 1 && len(goal.exact) == 1 {
			return start.exact, goal.exact
		}
		if len(start.folded) == 1 && len(goal.folded) == 1 {
			return start.folded, goal.folded
		}
	}
	return nil, nil
}
