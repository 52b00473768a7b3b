package interop

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"testing"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/client-go/features"
	featuretesting "k8s.io/client-go/features/testing"
	informers "k8s.io/client-go/informers/core/v1"
	"k8s.io/client-go/tools/cache"
	"k8s.io/client-go/tools/pager"
)

func isList(answer *http.Response) bool {
	return answer.Request.Method == http.MethodGet && !answer.Request.URL.Query().Has("watch")
}

func TestInformerFollowsChanges(t *testing.T) {
	for _, streaming := range []bool{false, true} {
		t.Run(fmt.Sprint("streaming ", streaming), func(t *testing.T) {
			featuretesting.SetFeatureDuringTest(t, features.WatchListClient, streaming)
			withEachEncoding(t, func(t *testing.T, s session) {
				followChanges(t, s)
				// An informer falls back to a list, in silence, if streaming fails.
				equal(t, "listed", slices.ContainsFunc(s.seen.all(), isList), !streaming)
			})
		})
	}
}

func followChanges(t *testing.T, s session) {
	s.addConfigMaps(t, "old")
	events := make(chan string, 10)
	report := func(verb string, object any) { events <- verb + " " + object.(*corev1.ConfigMap).Name }
	informer := informers.NewConfigMapInformer(s.Clientset, s.namespace, 0, nil)
	_, err := informer.AddEventHandler(cache.ResourceEventHandlerFuncs{
		AddFunc:    func(object any) { report("add", object) },
		UpdateFunc: func(_, object any) { report("update", object) },
		DeleteFunc: func(object any) { report("delete", object) },
	})
	check(t, err)
	go informer.RunWithContext(t.Context())
	equal(t, "event", receive(t, events), "add old")
	check(t, poll(func(context.Context) bool { return informer.HasSynced() }))

	maps := s.CoreV1().ConfigMaps(s.namespace)
	s.addConfigMaps(t, "new")
	_, err = maps.Patch(t.Context(), "new", types.MergePatchType, []byte(`{"data":{"a":"b"}}`), metav1.PatchOptions{})
	check(t, err)
	check(t, maps.Delete(t.Context(), "old", metav1.DeleteOptions{}))
	for _, wanted := range []string{"add new", "update new", "delete old"} {
		equal(t, "event", receive(t, events), wanted)
	}
}

func TestPagesShowOneRevision(t *testing.T) {
	withEachEncoding(t, func(t *testing.T, s session) {
		wanted := []string{"a", "b", "c", "d", "e"}
		s.addConfigMaps(t, wanted...)
		pages := 0
		paged := pager.New(func(ctx context.Context, options metav1.ListOptions) (runtime.Object, error) {
			page, err := s.CoreV1().ConfigMaps(s.namespace).List(ctx, options)
			pages++
			s.addConfigMaps(t, fmt.Sprint("later-", pages))
			return page, err
		})
		var names []string
		check(t, paged.EachListItem(t.Context(), metav1.ListOptions{Limit: 2}, func(item runtime.Object) error {
			names = append(names, item.(*corev1.ConfigMap).Name)
			return nil
		}))
		equal(t, "names", names, wanted)
		equal(t, "pages", pages, 3)
	})
}
