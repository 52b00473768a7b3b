package interop

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"sigs.k8s.io/controller-runtime/pkg/envtest"
)

// stateAndParent gives nothing for a process that has gone.
func stateAndParent(folder string) (state string, parent int) {
	stat, _ := os.ReadFile(filepath.Join(folder, "stat"))
	fmt.Sscan(string(stat)[strings.LastIndex(string(stat), ")")+1:], &state, &parent)
	return state, parent
}

// onEndingThread runs work on a thread that ends with it, which Linux tells a child as the death of its parent.
func onEndingThread(work func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		runtime.LockOSThread()
		if syscall.Gettid() == os.Getpid() {
			onEndingThread(work)
		} else {
			work()
		}
	}()
	<-done
}

// beDoomedRun starts envtest, says so, and waits to be killed.
func beDoomedRun(t *testing.T) {
	environment := &envtest.Environment{UseExistingCluster: new(false), ControlPlaneStartTimeout: patience, AttachControlPlaneOutput: true}
	onEndingThread(func() { startEnvironment(t, environment) })
	time.Sleep(400 * time.Millisecond)
	fmt.Println("started")
	io.Copy(io.Discard, os.Stdin)
}

func TestEnvtestEndsWithAKilledRun(t *testing.T) {
	if os.Getenv("INTEROP_DOOMED") != "" {
		beDoomedRun(t)
		return
	}
	newEnvironment(t)
	temporary := t.TempDir()
	run := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	run.Env = append(os.Environ(), "INTEROP_DOOMED=1", "INTEROP_KUBECONFIG="+kubeconfig, "TMPDIR="+temporary)
	_, err := run.StdinPipe()
	check(t, err)
	output, err := run.StdoutPipe()
	check(t, err)
	check(t, run.Start())
	defer run.Process.Kill()
	line, _ := bufio.NewReader(output).ReadString('\n')
	equal(t, "output", line, "started\n")

	var children []string
	processes, _ := filepath.Glob("/proc/[0-9]*")
	for _, folder := range processes {
		if state, parent := stateAndParent(folder); parent == run.Process.Pid && state != "Z" {
			children = append(children, folder)
		}
	}
	equal(t, "stand-ins that outlived their thread", len(children), 2)
	check(t, run.Process.Kill())
	run.Wait()
	for _, folder := range children {
		check(t, poll(func(context.Context) bool {
			state, _ := stateAndParent(folder)
			return state == "" || state == "Z"
		}))
	}
	sockets, _ := filepath.Glob(filepath.Join(temporary, "kindsmith-*"))
	equal(t, "folders left", len(sockets), 0)
}
