package names

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func TestIndexAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	forms := []string{"%d", "0%d", "n%d", "%d000", "%d.0", "%x", "%c", "%.0d"}
	var index Index
	var list []string
	want := map[string]int{}
	for i := range 100_000 {
		name := fmt.Sprintf(forms[random.IntN(len(forms))], random.IntN(1+random.IntN(20_000)))
		place, ok := index.Find(list, name)
		if wanted, known := want[name]; ok != known || place != wanted {
			t.Fatalf("%q is at %d, %v; want %d, %v", name, place, ok, wanted, known)
		}
		if !ok {
			index.Add(name, len(list), 0)
			want[name], list = len(list), append(list, name)
		}
		if i%10_000 == 0 {
			old := index
			index = index.Clone()
			clear(old.byNumber)
			clear(old.buckets)
			clear(old.chain)
		}
	}
}
