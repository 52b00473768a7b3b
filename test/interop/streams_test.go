package interop

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand"
	"net"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"k8s.io/apimachinery/pkg/util/httpstream"
	"k8s.io/client-go/tools/portforward"
	"k8s.io/client-go/tools/remotecommand"
	"k8s.io/client-go/transport/spdy"
	"k8s.io/client-go/util/exec"
)

const v4 = "v4.channel.k8s.io"

func (s session) streamURL(subresource, query string) *url.URL {
	address := s.CoreV1().RESTClient().Post().Namespace(s.namespace).Resource("pods").Name("a").SubResource(subresource).URL()
	address.RawQuery = query
	return address
}

// overEachWire runs a test once for each protocol. Neither may fall back to the other.
func overEachWire(t *testing.T, test func(t *testing.T, wire string)) {
	for _, wire := range []string{"SPDY", "WebSocket"} {
		t.Run(wire, func(t *testing.T) { test(t, wire) })
	}
}

func stream(t *testing.T, wire string, address *url.URL, options remotecommand.StreamOptions) error {
	executor, err := remotecommand.NewSPDYExecutor(server, http.MethodPost, address)
	if wire == "WebSocket" {
		executor, err = remotecommand.NewWebSocketExecutor(server, http.MethodGet, address.String())
	}
	check(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	return executor.StreamWithContext(ctx, options)
}

func noise(seed int64, size int) []byte {
	data := make([]byte, size)
	rand.New(rand.NewSource(seed)).Read(data)
	return data
}

func TestExecCarriesInputBothOutputsAndTheExitCode(t *testing.T) {
	address := withPod(t, v4).streamURL("exec", "command=cat&stdin=true&stdout=true&stderr=true")
	overEachWire(t, func(t *testing.T, wire string) {
		input := noise(1, 6<<20)
		var out, errOut bytes.Buffer
		err := stream(t, wire, address, remotecommand.StreamOptions{Stdin: bytes.NewReader(input), Stdout: &out, Stderr: &errOut})
		var exit exec.ExitError
		if !errors.As(err, &exit) {
			t.Fatalf("got %v, wanted an exit code", err)
		}
		equal(t, "exit code", exit.ExitStatus(), 3)
		equal(t, "stderr", errOut.String(), fmt.Sprintf("%d bytes", len(input)))
		equal(t, "stdout is the input", bytes.Equal(out.Bytes(), input), true)
	})
}

type sizes chan *remotecommand.TerminalSize

func (queue sizes) Next() *remotecommand.TerminalSize { return <-queue }

func TestExecCarriesResizes(t *testing.T) {
	address := withPod(t, v4).streamURL("exec", "command=sizes&stdout=true&tty=true")
	overEachWire(t, func(t *testing.T, wire string) {
		queue := make(sizes, 2)
		defer close(queue)
		queue <- &remotecommand.TerminalSize{Width: 80, Height: 24}
		queue <- &remotecommand.TerminalSize{Width: 132, Height: 43}
		var out bytes.Buffer
		check(t, stream(t, wire, address, remotecommand.StreamOptions{Stdout: &out, Tty: true, TerminalSizeQueue: queue}))
		equal(t, "stdout", out.String(), "resized")
	})
}

func TestKubeletsOfEachSubprotocolAttachAndTellOfFailures(t *testing.T) {
	for _, protocol := range []string{v4, "v3.channel.k8s.io", "v2.channel.k8s.io", "channel.k8s.io"} {
		t.Run(protocol, func(t *testing.T) {
			s := withPod(t, protocol)
			overEachWire(t, func(t *testing.T, wire string) {
				var out bytes.Buffer
				options := remotecommand.StreamOptions{Stdin: strings.NewReader("hello"), Stdout: &out}
				check(t, stream(t, wire, s.streamURL("attach", "stdin=true&stdout=true"), options))
				equal(t, "stdout", out.String(), "main heard hello")
				if protocol == "channel.k8s.io" {
					return // No failure arrives from such a kubelet, nor does one through kube-apiserver.
				}

				err := stream(t, wire, s.streamURL("exec", "command=absent&stdout=true"), remotecommand.StreamOptions{Stdout: io.Discard})
				if err == nil || !strings.Contains(err.Error(), "no such program") {
					t.Fatalf("got %v, wanted the kubelet's reason", err)
				}
			})
		})
	}
}

func dialer(t *testing.T, wire string, address *url.URL) httpstream.Dialer {
	if wire == "WebSocket" {
		tunnel, err := portforward.NewSPDYOverWebsocketDialer(address, server)
		check(t, err)
		return tunnel
	}
	transport, upgrader, err := spdy.RoundTripperFor(server)
	check(t, err)
	return spdy.NewDialer(upgrader, &http.Client{Transport: transport}, http.MethodPost, address)
}

// forward gives the local ports, and what forwarding ends with.
func forward(t *testing.T, dialer httpstream.Dialer, ports ...string) ([]portforward.ForwardedPort, <-chan error) {
	ready, ended := make(chan struct{}), make(chan error, 1)
	forwarder, err := portforward.NewOnAddresses(dialer, []string{"127.0.0.1"}, ports, t.Context().Done(), ready, io.Discard, io.Discard)
	check(t, err)
	go func() { ended <- forwarder.ForwardPorts() }()
	select {
	case <-ready:
	case err := <-ended:
		t.Fatal(err)
	}
	forwarded, err := forwarder.GetPorts()
	check(t, err)
	return forwarded, ended
}

func dial(t *testing.T, port portforward.ForwardedPort) *net.TCPConn {
	connection, err := net.DialTCP("tcp", nil, &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: int(port.Local)})
	check(t, err)
	t.Cleanup(func() { connection.Close() })
	check(t, connection.SetDeadline(time.Now().Add(patience)))
	return connection
}

func TestPortForwardKeepsConnectionsApart(t *testing.T) {
	address := withPod(t, v4).streamURL("portforward", "")
	overEachWire(t, func(t *testing.T, wire string) {
		ports, _ := forward(t, dialer(t, wire, address), ":80", ":443")
		intact := make(chan bool, 8)
		for index := range cap(intact) {
			port, sent := ports[index%2], noise(int64(index), 256<<10)
			connection := dial(t, port)
			go func() {
				connection.Write(sent)
				connection.CloseWrite()
			}()
			go func() {
				got, _ := io.ReadAll(connection)
				intact <- bytes.Equal(got, append(fmt.Appendf(nil, "%d:", port.Remote), sent...))
			}()
		}
		for range cap(intact) {
			equal(t, "the echo is intact", receive(t, intact), true)
		}
	})
}

// client-go stops forwarding when it reads of a failure, and only then.
func TestPortForwardTellsOfAClosedPort(t *testing.T) {
	address := withPod(t, v4).streamURL("portforward", "")
	overEachWire(t, func(t *testing.T, wire string) {
		ports, ended := forward(t, dialer(t, wire, address), fmt.Sprintf(":%d", closedPort))
		dial(t, ports[0])
		equal(t, "lost", errors.Is(receive(t, ended), portforward.ErrLostConnectionToPod), true)
	})
}
