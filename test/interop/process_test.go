package interop

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"syscall"
	"testing"
)

// processAttributes keep a process from outliving a test that crashes, where the system can.
var processAttributes *syscall.SysProcAttr

// process is a program that a test may end and start again. Only the test's own goroutine may use it.
type process struct {
	name      string
	program   string
	arguments []string
	log       *os.File
	command   *exec.Cmd
	ended     chan struct{}
}

// startProcess runs a program at the repository's root until the test ends. A failed test shows the end of its output.
func startProcess(t *testing.T, name, program string, arguments ...string) *process {
	t.Helper()
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	check(t, err)
	p := &process{name: name, program: program, arguments: arguments, log: log}
	p.start(t)
	t.Cleanup(func() {
		p.kill()
		log.Close()
		if output, _ := os.ReadFile(log.Name()); t.Failed() {
			t.Logf("the output of %s ends:\n%s", name, output[max(0, len(output)-3000):])
		}
	})
	return p
}

// start runs the program, again if it has ended, and does not wait until it is ready.
func (p *process) start(t *testing.T) {
	t.Helper()
	command, ended := exec.Command(p.program, p.arguments...), make(chan struct{})
	command.Dir, command.Stdout, command.Stderr, command.SysProcAttr = "../..", p.log, p.log, processAttributes
	check(t, command.Start())
	p.command, p.ended = command, ended
	go func() {
		command.Wait()
		close(ended)
	}()
}

func (p *process) kill() {
	p.command.Process.Kill()
	<-p.ended
}

func (p *process) pause(t *testing.T) {
	t.Helper()
	p.signal(t, syscall.SIGSTOP)
}

func (p *process) resume(t *testing.T) {
	t.Helper()
	p.signal(t, syscall.SIGCONT)
}

// terminate asks the program to end, waits for that, and gives its exit code.
func (p *process) terminate(t *testing.T) int {
	t.Helper()
	p.signal(t, syscall.SIGTERM)
	receive(t, p.ended)
	return p.command.ProcessState.ExitCode()
}

func (p *process) signal(t *testing.T, signal syscall.Signal) {
	t.Helper()
	if err := p.command.Process.Signal(signal); err != nil {
		t.Fatalf("cannot signal %s: %v", p.name, err)
	}
}

// waitUntil fails at once if the program ends meanwhile.
func (p *process) waitUntil(t *testing.T, ready func(context.Context) bool) {
	t.Helper()
	err := poll(func(ctx context.Context) bool {
		select {
		case <-p.ended:
			t.Fatalf("%s ended by itself: %v", p.name, p.command.ProcessState)
		default:
		}
		return ready(ctx)
	})
	if err != nil {
		t.Fatalf("%s is not ready: %v", p.name, err)
	}
}

var givenAddresses sync.Map

// freeAddress is below the ports that the system hands out, so it stays free while its process is down.
func freeAddress(t *testing.T) string {
	t.Helper()
	for range 100 {
		address := fmt.Sprint("127.0.0.1:", 12000+rand.IntN(18000))
		if _, given := givenAddresses.LoadOrStore(address, true); given {
			continue
		}
		if listener, err := net.Listen("tcp", address); err == nil {
			listener.Close()
			return address
		}
	}
	t.Fatal("no port is free")
	return ""
}
