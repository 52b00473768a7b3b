package interop

import (
	"slices"
	"testing"
	"time"

	"github.com/anishathalye/porcupine"
)

func TestCheckerCatchesAReplicaThatServesStaleReads(t *testing.T) {
	c := startCluster(t, etcdPrograms(t)[0], 1, 1)
	const sound, careless = 0, 1
	c.addReplica(t, []string{"--import", "./test/interop/testdata/without-catch-up.js"}).waitUntilReady(t)
	w := newWorkload(t, c)
	for round := uint64(0); w.now() < patience; round++ {
		stop := w.startClients(t, 6, round, func(client int, r request) int {
			if r.reads() && client%2 == 1 {
				return careless
			}
			return sound
		})
		// Short pauses make it fall behind etcd, as a busy replica would.
		for range 5 {
			c.replicas[careless].pause(t)
			time.Sleep(50 * time.Millisecond)
			c.replicas[careless].resume(t)
			time.Sleep(50 * time.Millisecond)
		}
		stop()
		w.list(t, sound)
		history := w.operations()
		if verdict, _ := linearize(history); verdict == porcupine.Illegal {
			t.Logf("caught within %d operations", len(history))
			// Nothing but its answers is to blame.
			checkLinearizable(t, slices.DeleteFunc(history, func(op operation) bool { return op.replica == careless }))
			return
		}
	}
	t.Fatal("no stale read was caught")
}

func TestModelLetsAnUnknownWriteHappenLateOrNeverButOnce(t *testing.T) {
	create := operation{request: request{verb: "create", mark: "x"}, response: response{outcome: succeeded, shown: contents{"x"}}}
	patch := operation{request: request{verb: "patch", mark: "y"}, response: response{outcome: unknown}}
	remove := operation{request: request{verb: "delete", basis: "x"}, response: response{outcome: unknown}}
	list := func(shown content) operation {
		return operation{request: request{verb: "list"}, response: response{outcome: succeeded, shown: contents{shown}}}
	}
	for name, c := range map[string]struct {
		wanted  porcupine.CheckResult
		history []operation
	}{
		"never":                    {porcupine.Ok, []operation{create, patch, remove, list("x")}},
		"a late patch":             {porcupine.Ok, []operation{create, patch, list("x"), list("x y")}},
		"a late delete":            {porcupine.Ok, []operation{create, remove, remove, list("x"), list("")}},
		"before it was sent":       {porcupine.Illegal, []operation{create, list("x y"), patch, list("x y")}},
		"undone":                   {porcupine.Illegal, []operation{create, patch, list("x y"), list("x")}},
		"against its condition":    {porcupine.Illegal, []operation{create, patch, list("x y"), remove, list("")}},
		"an acknowledged one lost": {porcupine.Illegal, []operation{create, list("")}},
	} {
		for i := range c.history {
			c.history[i].began, c.history[i].ended = time.Duration(2*i), time.Duration(2*i+1)
		}
		verdict, _ := linearize(c.history)
		equal(t, name, verdict, c.wanted)
	}
}
