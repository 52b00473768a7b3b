package interop

import (
	"testing"
	"time"

	"k8s.io/apimachinery/pkg/api/equality"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, what string, got, wanted T) {
	t.Helper()
	if !equality.Semantic.DeepEqual(got, wanted) {
		t.Fatalf("%s: got %+v, wanted %+v", what, got, wanted)
	}
}

func receive[T any](t *testing.T, channel <-chan T) (value T) {
	t.Helper()
	select {
	case value = <-channel:
	case <-time.After(patience):
		t.Fatal("nothing came")
	}
	return value
}
