package interop

import (
	"slices"
	"testing"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/watch"
)

// pile is fifteen clients, each with a watch open, that connected while only the first of three replicas was in service.
type pile struct {
	*balancer
	clients []*balancedClient
	watches []watch.Interface
}

func startPile(t *testing.T, flags ...string) pile {
	c := startCluster(t, etcdPrograms(t)[0], 1, 3, flags...)
	p := pile{balancer: startBalancer(t, c.replicas)}
	p.clients = p.newClients(t, c, 15)
	for _, client := range p.clients {
		events, err := client.Watch(t.Context(), metav1.ListOptions{LabelSelector: "writer=" + client.name})
		check(t, err)
		t.Cleanup(events.Stop)
		p.watches = append(p.watches, events)
	}
	equal(t, "clients on each replica at first", p.spread(p.clients), []int{15, 0, 0})
	p.setInService(1, true)
	p.setInService(2, true)
	return p
}

// checkWatches expects each client's first watch to have stayed open, and to show each of its writes once.
func (p pile) checkWatches(t *testing.T) {
	for i, client := range p.clients {
		seen := map[string]bool{}
		for range client.serial.Load() {
			event := receive(t, p.watches[i].ResultChan())
			equal(t, "an event of "+client.name, event.Type, watch.Added)
			seen[event.Object.(*corev1.ConfigMap).Name] = true
		}
		equal(t, "objects that the watch showed", len(seen), int(client.serial.Load()))
	}
}

// Chance decides only when a client moves. Each writes until it has moved once, and the balancer deals in turn,
// so the spread is exact. The odds that a client is never sent away in 2,000 requests are 0.98^2000, under 1e-17.
func TestGoawaySpreadsPiledClients(t *testing.T) {
	p := startPile(t, "--goaway-chance", "0.02")
	together(p.clients, func(client *balancedClient) {
		for client.dials.Load() == 1 && client.serial.Load() < 2000 && !t.Failed() {
			client.write(t)
		}
	})
	equal(t, "clients on each replica", p.spread(p.clients), []int{5, 5, 5})

	// With four writes at a time on a connection, some cross a GOAWAY on the wire.
	together(slices.Repeat(p.clients, 4), func(client *balancedClient) {
		for range 25 {
			client.write(t)
		}
	})
	p.checkWatches(t)
}

func TestClientsStayPiledWithoutGoaway(t *testing.T) {
	p := startPile(t)
	together(p.clients, func(client *balancedClient) {
		for range 100 {
			client.write(t)
		}
	})
	equal(t, "clients on each replica", p.spread(p.clients), []int{15, 0, 0})
	p.checkWatches(t)
}
