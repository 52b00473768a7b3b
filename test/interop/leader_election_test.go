package interop

import (
	"context"
	"testing"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/client-go/tools/leaderelection"
	"k8s.io/client-go/tools/leaderelection/resourcelock"
)

// campaign reports what a candidate sees, until it is told to resign.
func campaign(t *testing.T, s session, name string, retry time.Duration) (leaders <-chan string, resign func()) {
	ctx, resign := context.WithCancel(t.Context())
	seen := make(chan string, 10)
	go leaderelection.RunOrDie(ctx, leaderelection.LeaderElectionConfig{
		Lock: &resourcelock.LeaseLock{
			LeaseMeta:  metav1.ObjectMeta{Namespace: s.namespace, Name: "leader"},
			Client:     s.CoordinationV1(),
			LockConfig: resourcelock.ResourceLockConfig{Identity: name},
		},
		LeaseDuration:   10 * patience,
		RenewDeadline:   patience,
		RetryPeriod:     retry,
		ReleaseOnCancel: true,
		Callbacks: leaderelection.LeaderCallbacks{
			OnStartedLeading: func(context.Context) {},
			OnStoppedLeading: func() {},
			OnNewLeader:      func(leader string) { seen <- leader },
		},
	})
	return seen, resign
}

func TestLeadershipPassesOn(t *testing.T) {
	withEachEncoding(t, func(t *testing.T, s session) {
		first, resign := campaign(t, s, "first", patience/2)
		equal(t, "leader", receive(t, first), "first")
		second, _ := campaign(t, s, "second", 50*time.Millisecond)
		equal(t, "leader", receive(t, second), "first")

		// A leader renews at once. It cannot hand the lease back while that write is on its way.
		leases := s.CoordinationV1().Leases(s.namespace)
		check(t, poll(func(ctx context.Context) bool {
			lease, err := leases.Get(ctx, "leader", metav1.GetOptions{})
			return err == nil && lease.Spec.RenewTime.After(lease.Spec.AcquireTime.Time)
		}))
		resign()
		equal(t, "leader", receive(t, second), "second")

		lease, err := leases.Get(t.Context(), "leader", metav1.GetOptions{})
		check(t, err)
		equal(t, "transitions", *lease.Spec.LeaseTransitions, 1)
	})
}
