package interop

import (
	"context"
	"sync"
	"testing"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/sets"
	"k8s.io/apimachinery/pkg/util/wait"
)

// heedReadiness keeps in service the replicas whose /readyz passes, until the test ends.
func (b *balancer) heedReadiness(t *testing.T) {
	for i, r := range b.replicas {
		go wait.UntilWithContext(t.Context(), func(ctx context.Context) {
			b.setInService(i, r.client.RESTClient().Get().AbsPath("/readyz").MaxRetries(0).Do(ctx).Error() == nil)
		}, 50*time.Millisecond)
	}
}

func TestRollingRestartFailsNoRequestAndLosesNoWrite(t *testing.T) {
	c := startCluster(t, etcdPrograms(t)[0], 1, 3, "--shutdown-delay-duration", "2s")
	b := startBalancer(t, c.replicas)
	b.heedReadiness(t)
	clients := b.newClients(t, c, 9)

	var lock sync.Mutex
	acknowledged := sets.New[string]()
	var writers sync.WaitGroup
	writing, cancel := context.WithCancel(t.Context())
	stopWriting := func() { cancel(); writers.Wait() }
	defer stopWriting()
	writers.Go(func() {
		together(clients, func(client *balancedClient) {
			for writing.Err() == nil && !t.Failed() {
				if name, ok := client.write(t); ok {
					lock.Lock()
					acknowledged.Insert(name)
					lock.Unlock()
				}
				time.Sleep(10 * time.Millisecond)
			}
		})
	})

	for i, r := range c.replicas {
		equal(t, "the exit code of "+r.name, r.terminate(t), 0)
		r.start(t)
		r.waitUntilReady(t)
		r.waitUntil(t, func(context.Context) bool { return b.isInService(i) })
	}
	stopWriting()

	for _, client := range clients {
		if client.dials.Load() < 2 {
			t.Errorf("%s never had to move", client.name)
		}
	}
	for _, r := range c.replicas {
		list, err := r.client.CoreV1().ConfigMaps("default").List(t.Context(), metav1.ListOptions{LabelSelector: "writer"})
		check(t, err)
		stored := sets.New[string]()
		for _, object := range list.Items {
			stored.Insert(object.Name)
		}
		equal(t, "writes that "+r.name+" has lost", sets.List(acknowledged.Difference(stored)), nil)
	}
	t.Logf("%d writes were acknowledged", acknowledged.Len())
}
