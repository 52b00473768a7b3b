package interop

import (
	"fmt"
	"testing"
	"time"

	"github.com/go-logr/logr"
	"sigs.k8s.io/controller-runtime/pkg/envtest"
	"sigs.k8s.io/controller-runtime/pkg/log"
)

// BenchmarkEnvtest prints how long envtest takes with the programs in KUBEBUILDER_ASSETS, for test/bench/envtest.js.
func BenchmarkEnvtest(b *testing.B) {
	log.SetLogger(logr.Discard())
	for b.Loop() {
		environment := &envtest.Environment{UseExistingCluster: new(false)}
		began := time.Now()
		if _, err := environment.Start(); err != nil {
			b.Fatal(err)
		}
		started := time.Now()
		if err := environment.Stop(); err != nil {
			b.Fatal(err)
		}
		fmt.Printf("start %d us, stop %d us\n", started.Sub(began).Microseconds(), time.Since(started).Microseconds())
	}
}
