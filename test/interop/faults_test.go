package interop

import (
	"cmp"
	"context"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/anishathalye/porcupine"
)

const (
	// faultDuration outlasts an election and a client's patience.
	faultDuration = 1200 * time.Millisecond
	// writesPerFault must be sent and acknowledged while a fault lasts, if it leaves a quorum, and again after it.
	writesPerFault = 10
)

type victim interface {
	kill()
	start(*testing.T)
	pause(*testing.T)
	resume(*testing.T)
	waitUntilReady(*testing.T)
}

type fault struct {
	name    string
	pauses  bool
	victims func(*testing.T, *cluster, *rand.Rand) []victim
}

var faults = []fault{
	{"kill a replica", false, anyReplica},
	{"pause a replica", true, anyReplica},
	{"kill the leader", false, etcdLeader},
	{"pause the leader", true, etcdLeader},
	{"kill a follower", false, etcdFollower},
	{"pause a follower", true, etcdFollower},
	{"kill every member", false, everyMember},
}

func anyReplica(_ *testing.T, c *cluster, random *rand.Rand) []victim {
	return []victim{c.replicas[random.IntN(len(c.replicas))]}
}

func etcdLeader(t *testing.T, c *cluster, _ *rand.Rand) []victim {
	return []victim{c.members[c.leader(t)]}
}

func etcdFollower(t *testing.T, c *cluster, random *rand.Rand) []victim {
	return []victim{c.members[(c.leader(t)+1+random.IntN(len(c.members)-1))%len(c.members)]}
}

func everyMember(_ *testing.T, c *cluster, _ *rand.Rand) (victims []victim) {
	for _, m := range c.members {
		victims = append(victims, m)
	}
	return victims
}

func (c *cluster) leader(t *testing.T) (index int) {
	check(t, poll(func(context.Context) bool {
		index = slices.IndexFunc(c.members, (*member).leads)
		return index >= 0
	}))
	return index
}

// suffer brings a fault about, holds it, and mends it.
func (w *workload) suffer(t *testing.T, f fault, random *rand.Rand) {
	victims := f.victims(t, w.cluster, random)
	for _, v := range victims {
		if f.pauses {
			v.pause(t)
		} else {
			v.kill()
		}
	}
	began := w.now()
	time.Sleep(faultDuration)
	if len(victims) == 1 {
		w.awaitWrites(t, began, "during: "+f.name)
	}
	mended, writes := w.now(), w.writesSince(began)
	for _, v := range victims {
		if f.pauses {
			v.resume(t)
		} else {
			v.start(t)
		}
	}
	for _, v := range victims {
		v.waitUntilReady(t)
	}
	w.awaitWrites(t, mended, "after: "+f.name)
	t.Logf("%.1fs: %s for %.1fs, with %d writes meanwhile", began.Seconds(), f.name, (mended - began).Seconds(), writes)
}

func (w *workload) writesSince(moment time.Duration) (count int) {
	for _, op := range w.operations() {
		if op.began > moment && op.outcome == succeeded && !op.reads() {
			count++
		}
	}
	return count
}

func (w *workload) awaitWrites(t *testing.T, moment time.Duration, when string) {
	t.Helper()
	if poll(func(context.Context) bool { return w.writesSince(moment) >= writesPerFault }) != nil {
		t.Fatalf("only %d writes succeeded %s", w.writesSince(moment), when)
	}
}

func setting(t *testing.T, name, usual string) uint64 {
	t.Helper()
	value, err := strconv.ParseUint(cmp.Or(os.Getenv(name), usual), 10, 64)
	if err != nil {
		t.Fatalf("%s must be a number: %v", name, err)
	}
	return value
}

// A round is each fault once. FAULT_ROUNDS asks for more rounds, and FAULT_SEED for another schedule.
func TestReplicasActAsOneServerThroughFaults(t *testing.T) {
	seed, rounds := setting(t, "FAULT_SEED", "1"), setting(t, "FAULT_ROUNDS", "1")
	withEachEtcd(t, func(t *testing.T, program string) {
		w := newWorkload(t, startCluster(t, program, 3, 3, "--etcd-compaction-interval", "3s"))
		watchers := []*watcher{{dozes: true}, {}, {}, {}}
		stopWatchers := inBackground(t, len(watchers), func(ctx context.Context, i int) {
			watchers[i].follow(ctx, w, i%len(w.replicas), 200*time.Millisecond<<i)
		})
		// Half of the clients keep to a replica, and the others roam.
		stopClients := w.startClients(t, 6, seed, func(client int, _ request) int {
			if client < len(w.replicas) {
				return client
			}
			return rand.IntN(len(w.replicas))
		})
		random := rand.New(rand.NewPCG(seed, seed))
		for range rounds {
			for _, i := range random.Perm(len(faults)) {
				w.suffer(t, faults[i], random)
			}
		}
		stopClients()
		final := w.settle(t, watchers)
		stopWatchers()

		history := w.operations()
		checkVariety(t, history)
		checkNothingLost(t, history, final)
		checkLinearizable(t, history)
		checkWatchers(t, watchers, history)
		equal(t, "a 410 made the dozing watcher list again", len(watchers[0].stretches) > 1, true)
	})
}

// settle makes a last write, waits until every watcher is past it, and lists on every replica.
func (w *workload) settle(t *testing.T, watchers []*watcher) (final contents) {
	var last operation
	check(t, poll(func(context.Context) bool {
		w.send(0, request{verb: "create"})
		last = w.send(0, request{verb: "patch"})
		return last.outcome == succeeded
	}))
	for i, v := range watchers {
		if poll(func(context.Context) bool { return v.reached.Load() >= last.revision }) != nil {
			t.Fatalf("watcher %d stays at revision %d, short of %d", i, v.reached.Load(), last.revision)
		}
	}
	for replica := range w.replicas {
		final = w.list(t, replica).shown
	}
	return final
}

// checkVariety refuses a history that is too poor to show anything.
func checkVariety(t *testing.T, history []operation) {
	t.Helper()
	outcomes, successes := map[outcome]int{}, map[string]int{}
	for _, op := range history {
		outcomes[op.outcome]++
		if op.outcome == succeeded {
			successes[op.verb]++
		}
	}
	t.Logf("%d operations: %v; succeeded: %v", len(history), outcomes, successes)
	equal(t, "kinds of outcome", len(outcomes), 5)
	equal(t, "verbs that succeeded", len(successes), 6)
}

// checkNothingLost finds each acknowledged mark at the end, or in a version that a client chose to replace.
func checkNothingLost(t *testing.T, history []operation, final contents) {
	t.Helper()
	versions, found := final[:], map[string]bool{}
	for _, op := range history {
		if op.outcome == succeeded || op.outcome == unknown {
			versions = append(versions, op.basis)
		}
	}
	for _, version := range versions {
		for _, mark := range version.marks() {
			found[mark] = true
		}
	}
	for _, op := range history {
		if op.outcome == succeeded && !op.reads() && op.verb != "delete" && !found[op.mark] {
			t.Fatalf("an acknowledged write is lost: %+v", op)
		}
	}
}

// checkLinearizable also fails if the checker runs out of time.
func checkLinearizable(t *testing.T, history []operation) {
	t.Helper()
	result, tail := linearize(history)
	for _, op := range tail {
		t.Logf("placed: %+v", op)
	}
	for _, op := range history {
		if len(tail) > 0 && (op.ended-tail[len(tail)-1].ended).Abs() < 100*time.Millisecond && !slices.Contains(tail, op) {
			t.Logf("nearby: %+v", op)
		}
	}
	equal(t, "the checker's verdict", result, porcupine.Ok)
}
