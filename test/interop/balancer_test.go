package interop

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"testing"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/client-go/kubernetes"
	typedcorev1 "k8s.io/client-go/kubernetes/typed/core/v1"
)

// balancer deals TCP connections in turn to the replicas that are in service. It never ends a connection itself.
type balancer struct {
	address  string
	replicas []*replica

	lock      sync.Mutex
	inService []bool
	turn      int
	dealt     map[string]int // from a client's address to a replica's index
}

// startBalancer begins with the first replica alone in service.
func startBalancer(t *testing.T, replicas []*replica) *balancer {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	t.Cleanup(func() { listener.Close() })
	b := &balancer{address: listener.Addr().String(), replicas: replicas, inService: make([]bool, len(replicas)), dealt: map[string]int{}}
	b.setInService(0, true)
	go func() {
		for {
			front, err := listener.Accept()
			if err != nil {
				return
			}
			go b.relay(front)
		}
	}()
	return b
}

func (b *balancer) setInService(index int, inService bool) {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.inService[index] = inService
}

func (b *balancer) isInService(index int) bool {
	b.lock.Lock()
	defer b.lock.Unlock()
	return b.inService[index]
}

func (b *balancer) deal(client string) *replica {
	b.lock.Lock()
	defer b.lock.Unlock()
	for range b.replicas {
		if b.turn = (b.turn + 1) % len(b.replicas); b.inService[b.turn] {
			b.dealt[client] = b.turn
			return b.replicas[b.turn]
		}
	}
	return nil
}

func (b *balancer) relay(front net.Conn) {
	defer front.Close()
	chosen := b.deal(front.RemoteAddr().String())
	if chosen == nil {
		return
	}
	back, err := net.Dial("tcp", chosen.address)
	if err != nil {
		return
	}
	defer back.Close()
	pass := func(to, from net.Conn) {
		io.Copy(to, from)
		to.(*net.TCPConn).CloseWrite()
	}
	var both sync.WaitGroup
	both.Go(func() { pass(back, front) })
	pass(front, back)
	both.Wait()
}

// spread counts, for each replica, the clients whose newest connection leads to it.
func (b *balancer) spread(clients []*balancedClient) []int {
	b.lock.Lock()
	defer b.lock.Unlock()
	counts := make([]int, len(b.replicas))
	for _, client := range clients {
		counts[b.dealt[*client.address.Load()]]++
	}
	return counts
}

// balancedClient has connections of its own, and ConfigMaps under its own label.
type balancedClient struct {
	typedcorev1.ConfigMapInterface
	name    string
	dials   atomic.Int32
	address atomic.Pointer[string]
	serial  atomic.Int32
}

// newClients fail the test for any request that fails, even one that client-go would send again.
func (b *balancer) newClients(t *testing.T, c *cluster, count int) (clients []*balancedClient) {
	for i := range count {
		client := &balancedClient{name: fmt.Sprint("client-", i)}
		config := c.config(b.address)
		config.Dial = func(ctx context.Context, network, address string) (net.Conn, error) {
			connection, err := new(net.Dialer).DialContext(ctx, network, address)
			if err == nil {
				local := connection.LocalAddr().String()
				client.address.Store(&local)
				client.dials.Add(1)
			}
			return connection, err
		}
		config.Wrap(func(next http.RoundTripper) http.RoundTripper {
			return roundTripper(func(request *http.Request) (*http.Response, error) {
				answer, err := next.RoundTrip(request)
				if err != nil {
					t.Errorf("%s of %s: %v", request.Method, client.name, err)
				} else if answer.StatusCode >= 300 {
					t.Errorf("%s of %s: %s", request.Method, client.name, answer.Status)
				}
				return answer, err
			})
		})
		client.ConfigMapInterface = kubernetes.NewForConfigOrDie(config).CoreV1().ConfigMaps("default")
		clients = append(clients, client)
	}
	return clients
}

// write creates the client's next object, and gives its name if that was acknowledged.
func (client *balancedClient) write(t *testing.T) (string, bool) {
	name := fmt.Sprint(client.name, "-", client.serial.Add(1))
	object := &corev1.ConfigMap{ObjectMeta: metav1.ObjectMeta{Name: name, Labels: map[string]string{"writer": client.name}}}
	_, err := client.Create(t.Context(), object, metav1.CreateOptions{})
	if err != nil {
		t.Errorf("cannot create %s: %v", name, err)
	}
	return name, err == nil
}

// together runs the work for all clients at once, and waits for it.
func together(clients []*balancedClient, work func(*balancedClient)) {
	var all sync.WaitGroup
	for _, client := range clients {
		all.Go(func() { work(client) })
	}
	all.Wait()
}
