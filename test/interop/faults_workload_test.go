package interop

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/client-go/rest"
)

// clientPatience is shorter than a fault, so that clients give up on writes that take effect later.
const clientPatience = 700 * time.Millisecond

// workload sends requests to a cluster, and keeps their history.
type workload struct {
	*cluster
	start   time.Time
	marks   atomic.Int64
	lock    sync.Mutex
	history []operation
}

func newWorkload(t *testing.T, c *cluster) *workload {
	namespace := &corev1.Namespace{ObjectMeta: metav1.ObjectMeta{Name: "faults"}}
	check(t, poll(func(ctx context.Context) bool {
		_, err := c.replicas[0].client.CoreV1().Namespaces().Create(ctx, namespace, metav1.CreateOptions{})
		return err == nil || apierrors.IsAlreadyExists(err)
	}))
	return &workload{cluster: c, start: time.Now()}
}

func (w *workload) now() time.Duration { return time.Since(w.start) }

func (w *workload) operations() []operation {
	w.lock.Lock()
	defer w.lock.Unlock()
	return slices.Clip(w.history)
}

// configMaps begins a request that is sent once: a second try would be a second operation.
func (w *workload) configMaps(replica int, method string) *rest.Request {
	return w.replicas[replica].client.CoreV1().RESTClient().Verb(method).
		Namespace("faults").Resource("configmaps").MaxRetries(0)
}

func (w *workload) build(replica int, r request) *rest.Request {
	name, version := keys[r.key], strconv.FormatInt(r.basisRevision, 10)
	object := &corev1.ConfigMap{
		ObjectMeta: metav1.ObjectMeta{Name: name, Labels: map[string]string{"contested": ""}},
		Data:       map[string]string{r.mark: ""},
	}
	switch r.verb {
	case "create":
		return w.configMaps(replica, "POST").Body(object)
	case "update":
		object.ResourceVersion = version
		return w.configMaps(replica, "PUT").Name(name).Body(object)
	case "patch":
		return w.configMaps(replica, "PATCH").Name(name).SetHeader("Content-Type", string(types.MergePatchType)).
			Body(fmt.Appendf(nil, `{"data":{%q:""}}`, r.mark))
	case "delete":
		return w.configMaps(replica, "DELETE").Name(name).
			Body(&metav1.DeleteOptions{Preconditions: &metav1.Preconditions{ResourceVersion: &version}})
	case "get":
		return w.configMaps(replica, "GET").Name(name)
	}
	return w.configMaps(replica, "GET").Param("labelSelector", "contested")
}

// send makes one request, and records it.
func (w *workload) send(replica int, r request) operation {
	if !r.reads() {
		r.mark = fmt.Sprint("m", w.marks.Add(1))
	}
	ctx, cancel := context.WithTimeout(context.Background(), clientPatience)
	defer cancel()
	op := operation{request: r, replica: replica, began: w.now()}
	op.response = responseOf(w.build(replica, r).Do(ctx).Get())
	op.ended = w.now()
	w.lock.Lock()
	defer w.lock.Unlock()
	w.history = append(w.history, op)
	return op
}

func responseOf(answer runtime.Object, err error) response {
	if err != nil {
		if reason := outcome(apierrors.ReasonForError(err)); reason == notFound || reason == alreadyExists || reason == conflict {
			return response{outcome: reason}
		}
		return response{outcome: unknown}
	}
	result := response{outcome: succeeded}
	var objects []corev1.ConfigMap
	switch answer := answer.(type) {
	case *corev1.ConfigMap:
		objects, result.revision = append(objects, *answer), revisionOf(answer.ResourceVersion)
	case *corev1.ConfigMapList:
		objects, result.revision = answer.Items, revisionOf(answer.ResourceVersion)
	}
	for _, object := range objects {
		key, held := keyAndContent(&object)
		result.shown[key] = held
	}
	return result
}

func keyAndContent(object *corev1.ConfigMap) (int, content) {
	return slices.Index(keys[:], object.Name), contentOf(slices.Collect(maps.Keys(object.Data)))
}

func revisionOf(resourceVersion string) int64 {
	revision, _ := strconv.ParseInt(resourceVersion, 10, 64)
	return revision
}

// list asks a replica until it answers.
func (w *workload) list(t *testing.T, replica int) (op operation) {
	t.Helper()
	w.replicas[replica].waitUntil(t, func(context.Context) bool {
		op = w.send(replica, request{verb: "list"})
		return op.outcome == succeeded
	})
	return op
}

// startClients runs clients until stop is called. Route picks the replica for each of their requests.
func (w *workload) startClients(t *testing.T, count int, seed uint64, route func(client int, r request) int) (stop func()) {
	return inBackground(t, count, func(ctx context.Context, client int) {
		random := rand.New(rand.NewPCG(seed, uint64(client)))
		verbs := []string{"get", "get", "list", "create", "create", "update", "update", "patch", "patch", "delete"}
		var latest [len(keys)]operation
		for ctx.Err() == nil {
			r := request{verb: verbs[random.IntN(len(verbs))], key: random.IntN(len(keys))}
			if r.verb == "update" || r.verb == "delete" {
				// Most conditions are fresh, and may hold. The rest are as old as the client's last sight.
				if get := (request{verb: "get", key: r.key}); random.IntN(4) > 0 {
					latest[r.key] = w.send(route(client, get), get)
				}
				if r.basis, r.basisRevision = latest[r.key].shown[r.key], latest[r.key].revision; r.basis == "" {
					continue
				}
			}
			op := w.send(route(client, r), r)
			if op.outcome == succeeded && r.verb != "list" {
				latest[r.key] = op
			}
			time.Sleep(time.Duration(random.IntN(20)) * time.Millisecond)
		}
	})
}

// inBackground runs copies of a task until stop is called, or the test ends. Stop waits for them.
func inBackground(t *testing.T, count int, task func(ctx context.Context, index int)) (stop func()) {
	ctx, cancel := context.WithCancel(t.Context())
	var running sync.WaitGroup
	for index := range count {
		running.Go(func() { task(ctx, index) })
	}
	t.Cleanup(running.Wait)
	return func() {
		cancel()
		running.Wait()
	}
}
