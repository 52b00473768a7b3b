// Package interop drives "kindsmith serve --kubernetes" with Kubernetes' own Go libraries.
package interop

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/wait"
	"k8s.io/client-go/kubernetes"
	"k8s.io/client-go/rest"
	"k8s.io/client-go/tools/clientcmd"
)

// patience bounds every wait. It only matters once something has gone wrong.
const patience = time.Minute

// server reaches the one server that all tests share.
var server *rest.Config

// kubeconfig is the path of the file that server was read from.
var kubeconfig = os.Getenv("INTEROP_KUBECONFIG")

func TestMain(m *testing.M) {
	if err := withServer(m.Run); err != nil {
		fmt.Fprintln(os.Stderr, "cannot start the server:", err)
		os.Exit(1)
	}
}

// withServer starts the built server on a free port, unless INTEROP_KUBECONFIG names one that runs already.
// The server's log is printed only after a failure.
func withServer(run func() int) error {
	passed := false
	if kubeconfig == "" {
		folder, err := os.MkdirTemp("", "kindsmith-interop")
		if err != nil {
			return err
		}
		defer os.RemoveAll(folder)
		kubeconfig = filepath.Join(folder, "kubeconfig")
		command := exec.Command("node", "dist/cli/main.js", "serve", "--kubernetes", "--secure-port", "0", "--data-dir", folder)
		var output strings.Builder
		command.Dir, command.Stderr = "../..", &output
		if err := command.Start(); err != nil {
			return err
		}
		defer func() {
			command.Process.Signal(syscall.SIGTERM)
			command.Wait()
			if !passed {
				fmt.Fprint(os.Stderr, "the server's log:\n", &output)
			}
		}()
	}
	var failure error
	err := poll(func(ctx context.Context) bool {
		failure = connect(ctx)
		return failure == nil
	})
	if err != nil {
		return errors.Join(err, failure)
	}
	passed = run() == 0
	return nil
}

func connect(ctx context.Context) (err error) {
	file, err := clientcmd.LoadFromFile(kubeconfig)
	if err != nil {
		return err
	}
	if server, err = clientcmd.NewDefaultClientConfig(*file, nil).ClientConfig(); err != nil {
		return err
	}
	server.QPS = -1
	return kubernetes.NewForConfigOrDie(server).Discovery().RESTClient().Get().AbsPath("/readyz").Do(ctx).Error()
}

func poll(done func(context.Context) bool) error {
	return wait.PollUntilContextTimeout(context.Background(), 20*time.Millisecond, patience, true,
		func(ctx context.Context) (bool, error) { return done(ctx), nil })
}

// traffic keeps the answers that a client got, to show what it really spoke.
type traffic struct {
	lock    sync.Mutex
	answers []*http.Response
}

type roundTripper func(*http.Request) (*http.Response, error)

func (send roundTripper) RoundTrip(request *http.Request) (*http.Response, error) {
	return send(request)
}

func (seen *traffic) all() []*http.Response {
	seen.lock.Lock()
	defer seen.lock.Unlock()
	return seen.answers
}

// configAccepting sends protobuf, and accepts these media types.
func configAccepting(accept string) (*rest.Config, *traffic) {
	config, seen := rest.CopyConfig(server), &traffic{}
	config.ContentType, config.AcceptContentTypes = protobuf, accept
	config.Wrap(func(next http.RoundTripper) http.RoundTripper {
		return roundTripper(func(request *http.Request) (*http.Response, error) {
			answer, err := next.RoundTrip(request)
			if err == nil {
				seen.lock.Lock()
				defer seen.lock.Unlock()
				seen.answers = append(seen.answers, answer)
			}
			return answer, err
		})
	})
	return config, seen
}

const protobuf = "application/vnd.kubernetes.protobuf"

// session is a client with a namespace of its own.
type session struct {
	*kubernetes.Clientset
	namespace string
	seen      *traffic
}

// withEachEncoding runs a test with client-go's usual Accept header, and with protobuf alone.
func withEachEncoding(t *testing.T, test func(*testing.T, session)) {
	for name, accept := range map[string]string{"usual": protobuf + ",application/json", "protobuf alone": protobuf} {
		t.Run(name, func(t *testing.T) {
			test(t, newSession(t, accept))
		})
	}
}

func newSession(t *testing.T, accept string) session {
	config, seen := configAccepting(accept)
	client := kubernetes.NewForConfigOrDie(config)
	wanted := &corev1.Namespace{ObjectMeta: metav1.ObjectMeta{GenerateName: "interop-"}}
	namespace, err := client.CoreV1().Namespaces().Create(t.Context(), wanted, metav1.CreateOptions{})
	check(t, err)
	return session{client, namespace.Name, seen}
}

func (s session) addConfigMaps(t *testing.T, names ...string) {
	t.Helper()
	for _, name := range names {
		object := &corev1.ConfigMap{ObjectMeta: metav1.ObjectMeta{Name: name}}
		_, err := s.CoreV1().ConfigMaps(s.namespace).Create(t.Context(), object, metav1.CreateOptions{})
		check(t, err)
	}
}
