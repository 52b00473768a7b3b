package interop

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/cri-streaming/pkg/streaming/portforward"
	"k8s.io/cri-streaming/pkg/streaming/remotecommand"
	"k8s.io/utils/exec"
)

const closedPort = 81

// container is what a kubelet's streaming library drives. It starts no process.
type container struct{}

func (container) ExecInContainer(_ context.Context, _, _, _ string, command []string, in io.Reader, out, errOut io.WriteCloser, _ bool, resizes <-chan remotecommand.TerminalSize, _ time.Duration) error {
	switch command[0] {
	case "cat":
		count, err := io.Copy(out, in)
		if err != nil {
			return err
		}
		fmt.Fprintf(errOut, "%d bytes", count)
		return exec.CodeExitError{Err: errors.New("as asked"), Code: 3}
	case "sizes":
		for size := range resizes {
			if size == (remotecommand.TerminalSize{Width: 132, Height: 43}) {
				_, err := io.WriteString(out, "resized")
				return err
			}
		}
	}
	return errors.New("no such program")
}

// AttachContainer waits for no end of input, which a client of the oldest subprotocol need not send.
func (container) AttachContainer(_ context.Context, _, _, name string, in io.Reader, out, _ io.WriteCloser, _ bool, _ <-chan remotecommand.TerminalSize) error {
	fmt.Fprintf(out, "%s heard ", name)
	_, err := io.CopyN(out, in, int64(len("hello")))
	return err
}

// PortForward answers with the port's number, and then echoes.
func (container) PortForward(_ context.Context, _, _ string, port int32, stream io.ReadWriteCloser) error {
	if port == closedPort {
		return errors.New("nothing listens")
	}
	fmt.Fprintf(stream, "%d:", port)
	_, err := io.Copy(stream, stream)
	return err
}

// startKubelet serves Kubernetes' own streaming library on loopback, in one subprotocol, and gives the port.
func startKubelet(t *testing.T, protocol string) int32 {
	routes, protocols := http.NewServeMux(), []string{protocol}
	routes.HandleFunc("/{action}/{namespace}/{pod}/{container}", func(w http.ResponseWriter, r *http.Request) {
		pod, name := r.PathValue("pod"), r.PathValue("container")
		options, err := remotecommand.NewOptions(r)
		switch {
		case err != nil:
			http.Error(w, err.Error(), http.StatusBadRequest)
		case r.PathValue("action") == "attach":
			remotecommand.ServeAttach(w, r, container{}, pod, "", name, options, patience, patience, protocols)
		default:
			command := r.URL.Query()["command"]
			remotecommand.ServeExec(w, r, container{}, pod, "", name, command, options, patience, patience, protocols)
		}
	})
	routes.HandleFunc("/portForward/{namespace}/{pod}", func(w http.ResponseWriter, r *http.Request) {
		portforward.ServePortForward(w, r, container{}, r.PathValue("pod"), "", &portforward.V4Options{}, patience, patience, portforward.SupportedProtocols)
	})
	kubelet := httptest.NewTLSServer(routes)
	t.Cleanup(kubelet.Close)
	return int32(kubelet.Listener.Addr().(*net.TCPAddr).Port)
}

// withPod gives a session whose pod "a" is on a node of its own, with a kubelet that speaks this subprotocol.
func withPod(t *testing.T, protocol string) session {
	s := newSession(t, protobuf)
	node := &corev1.Node{ObjectMeta: metav1.ObjectMeta{Name: s.namespace}}
	node.Status.Addresses = []corev1.NodeAddress{{Type: corev1.NodeInternalIP, Address: "127.0.0.1"}}
	node.Status.DaemonEndpoints.KubeletEndpoint.Port = startKubelet(t, protocol)
	_, err := s.CoreV1().Nodes().Create(t.Context(), node, metav1.CreateOptions{})
	check(t, err)

	account := &corev1.ServiceAccount{ObjectMeta: metav1.ObjectMeta{Name: "runner"}}
	_, err = s.CoreV1().ServiceAccounts(s.namespace).Create(t.Context(), account, metav1.CreateOptions{})
	check(t, err)
	pod := &corev1.Pod{ObjectMeta: metav1.ObjectMeta{Name: "a"}}
	pod.Spec.NodeName, pod.Spec.ServiceAccountName = node.Name, account.Name
	pod.Spec.Containers = []corev1.Container{{Name: "main", Image: "main:1"}}
	_, err = s.CoreV1().Pods(s.namespace).Create(t.Context(), pod, metav1.CreateOptions{})
	check(t, err)
	return s
}
