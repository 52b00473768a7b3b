package interop

import (
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	// "go mod tidy" keeps what the tests of an imported package need.
	_ "sigs.k8s.io/controller-runtime/pkg/cache"
	_ "sigs.k8s.io/controller-runtime/pkg/client"
)

// ginkgoSuite is the test program of one of controller-runtime's packages, unchanged.
type ginkgoSuite struct {
	program string
	folder  string
	assets  string
}

func TestControllerRuntimeClientSuite(t *testing.T) {
	t.Parallel()
	suite := buildSuite(t, "sigs.k8s.io/controller-runtime/pkg/client")
	equal(t, "specs that passed", suite.run(t, "TestClient"), 296)
}

// This suite mostly sleeps until informers have synced, so its thirds run at once, each on its own server.
func TestControllerRuntimeCacheSuite(t *testing.T) {
	t.Parallel()
	suite := buildSuite(t, "sigs.k8s.io/controller-runtime/pkg/cache")
	const first, second = "Multi-Namespace Informer Cache", "Informer Cache without global DeepCopy"
	var passed atomic.Int64
	var parts sync.WaitGroup
	for name, selection := range map[string]string{
		first:      "-ginkgo.focus=" + first,
		second:     "-ginkgo.focus=" + second,
		"the rest": "-ginkgo.skip=" + first + "|" + second,
	} {
		parts.Go(func() {
			t.Run(name, func(t *testing.T) { passed.Add(suite.run(t, "TestSource", selection)) })
		})
	}
	parts.Wait()
	equal(t, "specs that passed", passed.Load(), 276)
}

func buildSuite(t *testing.T, importPath string) ginkgoSuite {
	t.Helper()
	program := filepath.Join(t.TempDir(), "suite")
	printedBy(t, "go", "test", "-c", "-trimpath", "-vet=off", "-ldflags=-s -w", "-o", program, importPath)
	return ginkgoSuite{
		program: program,
		folder:  printedBy(t, "go", "list", "-find", "-f", "{{.Dir}}", importPath),
		assets:  printedBy(t, "node", "../../dist/cli/main.js", "envtest", t.TempDir()),
	}
}

func printedBy(t *testing.T, program string, arguments ...string) string {
	t.Helper()
	var complaints strings.Builder
	command := exec.CommandContext(t.Context(), program, arguments...)
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, &complaints)
	}
	return strings.TrimSpace(string(output))
}

// run gives the number of specs that passed, and fails the test if any failed.
func (suite ginkgoSuite) run(t *testing.T, entry string, flags ...string) int64 {
	t.Helper()
	home := t.TempDir()
	report := filepath.Join(home, "report.json")
	flags = append(flags, "-test.run=^"+entry+"$", "-ginkgo.no-color", "-ginkgo.timeout=5m", "-ginkgo.json-report="+report)
	command := exec.Command(suite.program, flags...)
	command.Dir, command.SysProcAttr = suite.folder, processAttributes
	// Nothing else is inherited, so no variable or kubeconfig can lead the suite to another server.
	command.Env = []string{
		"HOME=" + home,
		"PATH=" + os.Getenv("PATH"),
		"TMPDIR=" + os.TempDir(),
		"KUBECONFIG=" + os.DevNull,
		"USE_EXISTING_CLUSTER=false",
		"KUBEBUILDER_ASSETS=" + suite.assets,
		// The suites expect no housekeeping: one spec counts the ServiceAccounts of a namespace.
		"KINDSMITH_CONTROLLERS=" + cmp.Or(os.Getenv("KINDSMITH_CONTROLLERS"), "none"),
	}
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return passedSpecs(t, report)
}

func passedSpecs(t *testing.T, report string) (passed int64) {
	t.Helper()
	text, err := os.ReadFile(report)
	check(t, err)
	var suites []struct {
		SpecReports []struct{ LeafNodeType, State string }
	}
	check(t, json.Unmarshal(text, &suites))
	for _, suite := range suites {
		for _, spec := range suite.SpecReports {
			if spec.LeafNodeType == "It" && spec.State == "passed" {
				passed++
			}
		}
	}
	return passed
}
