package interop

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/watch"
)

type event struct {
	kind     watch.EventType
	key      int
	content  content
	revision int64
}

// stretch is what a watcher saw from one list to the next, on however many replicas.
type stretch struct {
	list   operation
	events []event
	// end is the revision of the last event or bookmark.
	end int64
}

type watcher struct {
	// One that dozes takes no more in after its first events, until its revision is compacted away.
	dozes     bool
	stretches []*stretch
	reached   atomic.Int64
}

// follow moves on to the next replica whenever a watch ends, and lists again only after a 410.
func (v *watcher) follow(ctx context.Context, w *workload, replica int, stay time.Duration) {
	var current *stretch
	for ; ctx.Err() == nil; replica = (replica + 1) % len(w.replicas) {
		time.Sleep(20 * time.Millisecond)
		if current == nil {
			if list := w.send(replica, request{verb: "list"}); list.outcome == succeeded {
				current = &stretch{list: list, end: list.revision}
				v.stretches = append(v.stretches, current)
				v.reached.Store(list.revision)
			}
			continue
		}
		extended := current
		if v.dozes && len(v.stretches) == 1 && len(current.events) > 0 {
			extended = &stretch{end: current.end}
		}
		visit, leave := context.WithTimeout(ctx, stay)
		err := extended.extend(visit, w, replica)
		v.reached.Store(current.end)
		if apierrors.IsResourceExpired(err) || apierrors.IsGone(err) {
			current = nil
		}
		leave()
	}
}

func (s *stretch) extend(ctx context.Context, w *workload, replica int) error {
	stream, err := w.configMaps(replica, "GET").Param("labelSelector", "contested").Param("watch", "true").
		Param("allowWatchBookmarks", "true").Param("resourceVersion", fmt.Sprint(s.end)).Watch(ctx)
	if err != nil {
		return err
	}
	defer stream.Stop()
	for sent := range stream.ResultChan() {
		object, ok := sent.Object.(*corev1.ConfigMap)
		if !ok {
			return apierrors.FromObject(sent.Object)
		}
		s.end = revisionOf(object.ResourceVersion)
		if sent.Type != watch.Bookmark {
			key, held := keyAndContent(object)
			s.events = append(s.events, event{sent.Type, key, held, s.end})
		}
	}
	return nil
}

// checkWatchers holds each stretch against the history, and against what the other watchers saw.
func checkWatchers(t *testing.T, watchers []*watcher, history []operation) {
	t.Helper()
	all := map[int64]event{}
	for _, v := range watchers {
		for _, s := range v.stretches {
			for _, e := range s.events {
				all[e.revision] = e
			}
		}
	}
	revisions := slices.Sorted(maps.Keys(all))
	for i, v := range watchers {
		var reached int64
		events := 0
		for _, s := range v.stretches {
			if s.list.revision < reached {
				t.Fatalf("watcher %d went back from revision %d to a list at %d", i, reached, s.list.revision)
			}
			held := replay(t, s, history)
			for _, revision := range revisions {
				if s.covers(revision) && !slices.Contains(s.events, all[revision]) {
					t.Fatalf("watcher %d missed %+v, which another saw", i, all[revision])
				}
			}
			checkAnswers(t, s, held, history)
			reached, events = s.end, events+len(s.events)
		}
		t.Logf("watcher %d: %d events of %d, %d lists", i, events, len(all), len(v.stretches))
		if events == 0 {
			t.Fatalf("watcher %d saw no event", i)
		}
	}
}

func (s *stretch) covers(revision int64) bool { return s.list.revision < revision && revision <= s.end }

// replay checks that each event is one write's work on what came before. It gives the contents after each count of events.
func replay(t *testing.T, s *stretch, history []operation) []contents {
	t.Helper()
	held, revision := []contents{s.list.shown}, s.list.revision
	for i, e := range s.events {
		if e.revision <= revision {
			t.Fatalf("%+v came after revision %d", e, revision)
		}
		cause := slices.IndexFunc(history, func(op operation) bool { return causes(op, held[i], e) })
		if cause < 0 {
			t.Fatalf("no write leads from %q to %+v", held[i], e)
		}
		_, _, next := perform(held[i], history[cause].request)
		held, revision = append(held, next), e.revision
	}
	return held
}

var eventKinds = map[string]watch.EventType{
	"create": watch.Added, "update": watch.Modified, "patch": watch.Modified, "delete": watch.Deleted,
}

func causes(op operation, held contents, e event) bool {
	possible := op.outcome == unknown || op.outcome == succeeded && (op.verb == "delete" || op.revision == e.revision)
	if !possible || op.key != e.key || eventKinds[op.verb] != e.kind {
		return false
	}
	result, _, next := perform(held, op.request)
	if op.verb == "delete" {
		return result == succeeded && e.content == held[e.key]
	}
	return result == succeeded && e.content == next[e.key]
}

// checkAnswers checks that whatever clients were shown at a revision is what the watcher had at that revision.
func checkAnswers(t *testing.T, s *stretch, held []contents, history []operation) {
	t.Helper()
	for _, op := range history {
		if !s.covers(op.revision) {
			continue
		}
		count, _ := slices.BinarySearchFunc(s.events, op.revision+1, func(e event, revision int64) int { return int(e.revision - revision) })
		if had := held[count]; op.shown[op.key] != had[op.key] || op.verb == "list" && op.shown != had {
			t.Fatalf("a watcher had %q at the revision of %+v", had, op)
		}
	}
}
