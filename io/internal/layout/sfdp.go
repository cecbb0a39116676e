package layout

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/physarum/physarum/graph"
)

const (
	sfdpPatience = 5 * time.Second
	sfdpMostWork = 12_000 // nodes plus edges; more would only run into the time limit
)

// sfdp returns the layout of Graphviz's sfdp, or nil if that is missing, fails
// or is slow. Nodes go by number, so nothing of the user's file reaches it.
func sfdp(ctx context.Context, g adjacency) []graph.Point {
	var input bytes.Buffer
	input.WriteString("graph{overlap=true;splines=false;start=1;node[shape=point,label=\"\"]\n")
	work := len(g)
	for v, around := range g {
		fmt.Fprintln(&input, v)
		for _, w := range around {
			if int(w) < v {
				fmt.Fprintln(&input, w, "--", v)
				work++
			}
		}
		if work > sfdpMostWork {
			return nil
		}
	}
	input.WriteString("}\n")

	ctx, cancel := context.WithTimeout(ctx, sfdpPatience)
	defer cancel()
	command := exec.CommandContext(ctx, "sfdp", "-Tplain")
	command.Stdin, command.WaitDelay = &input, 100*time.Millisecond
	output, err := command.Output()
	if err != nil {
		return nil
	}
	return parsePlain(string(output), len(g))
}

// parsePlain reads the lines "node NUMBER X Y …", which come in the order of the input.
func parsePlain(output string, nodes int) []graph.Point {
	var points []graph.Point
	for line := range strings.Lines(output) {
		fields := strings.Fields(line)
		if len(fields) < 4 || fields[0] != "node" {
			continue
		}
		x, errX := strconv.ParseFloat(fields[2], 64)
		y, errY := strconv.ParseFloat(fields[3], 64)
		p := graph.Point{X: x, Y: y}
		if errX != nil || errY != nil || !placed(p) || fields[1] != strconv.Itoa(len(points)) {
			return nil
		}
		points = append(points, p)
	}
	if len(points) != nodes || !usable(points) {
		return nil
	}
	return points
}
