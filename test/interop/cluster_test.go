package interop

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"k8s.io/client-go/kubernetes"
	"k8s.io/client-go/rest"
	"k8s.io/client-go/util/cert"
)

// etcdPrograms are those that ETCDS names, separated by colons, or else the reference's.
func etcdPrograms(t *testing.T) []string {
	t.Helper()
	if programs := filepath.SplitList(os.Getenv("ETCDS")); len(programs) > 0 {
		return programs
	}
	folder := os.Getenv("KUBE_REFERENCE")
	if folder == "" {
		folder = os.ExpandEnv("$HOME/.cache/kube-reference")
	}
	program, err := exec.LookPath(filepath.Join(folder, "etcd"))
	if err != nil {
		giveUp := t.Skipf
		if os.Getenv("CI") != "" {
			giveUp = t.Fatalf
		}
		giveUp("this test needs etcd; name one in ETCDS: %v", err)
	}
	return []string{program}
}

// withEachEtcd runs a test with each program, under the name of its release.
func withEachEtcd(t *testing.T, test func(t *testing.T, program string)) {
	for _, program := range etcdPrograms(t) {
		output, err := exec.Command(program, "--version").Output()
		check(t, err)
		release, _, _ := strings.Cut(strings.TrimPrefix(string(output), "etcd Version: "), "\n")
		t.Run("etcd "+release, func(t *testing.T) { test(t, program) })
	}
}

// member is one process of an etcd.
type member struct {
	*process
	url string
}

// startEtcd returns once every member serves.
func startEtcd(t *testing.T, program string, size int) []*member {
	t.Helper()
	var members []*member
	var peers []string
	for i := range size {
		peers = append(peers, fmt.Sprintf("member-%d=http://%s", i, freeAddress(t)))
	}
	token := rand.Text()
	for _, peer := range peers {
		name, peerURL, _ := strings.Cut(peer, "=")
		url := "http://" + freeAddress(t)
		members = append(members, &member{url: url, process: startProcess(t, name, program,
			"--name", name, "--data-dir", filepath.Join(t.TempDir(), "data"),
			"--listen-client-urls", url, "--advertise-client-urls", url,
			"--listen-peer-urls", peerURL, "--initial-advertise-peer-urls", peerURL,
			"--initial-cluster", strings.Join(peers, ","), "--initial-cluster-token", token,
			"--heartbeat-interval", "50", "--election-timeout", "500",
		)})
	}
	for _, m := range members {
		m.waitUntilReady(t)
	}
	return members
}

// page is what the member shows at a path, or nothing if it does not answer.
func (m *member) page(path string) string {
	answer, err := (&http.Client{Timeout: time.Second}).Get(m.url + path)
	if err != nil {
		return ""
	}
	defer answer.Body.Close()
	text, _ := io.ReadAll(answer.Body)
	return string(text)
}

func (m *member) leads() bool {
	return strings.Contains(m.page("/metrics"), "\netcd_server_is_leader 1\n")
}

func (m *member) waitUntilReady(t *testing.T) {
	t.Helper()
	m.waitUntil(t, func(context.Context) bool { return strings.Contains(m.page("/health"), `"health":"true"`) })
}

// replica is one "kindsmith serve". It keeps its address when it is started again.
type replica struct {
	*process
	address string
	client  *kubernetes.Clientset
}

func (r *replica) waitUntilReady(t *testing.T) {
	t.Helper()
	r.waitUntil(t, func(ctx context.Context) bool {
		return r.client.RESTClient().Get().AbsPath("/readyz").Timeout(2*time.Second).MaxRetries(0).Do(ctx).Error() == nil
	})
}

// cluster is replicas that share an etcd, a serving certificate and an administrator's token.
type cluster struct {
	members     []*member
	replicas    []*replica
	folder      string
	token       string
	certificate []byte
}

// startCluster returns once all is ready. Every replica gets the flags. All of it ends with the test.
func startCluster(t *testing.T, etcd string, members, replicas int, flags ...string) *cluster {
	t.Helper()
	certificate, key, err := cert.GenerateSelfSignedCertKey("127.0.0.1", nil, nil)
	check(t, err)
	c := &cluster{folder: t.TempDir(), token: rand.Text(), certificate: certificate}
	tokens := []byte(c.token + ",admin,admin,system:masters\n")
	for name, content := range map[string][]byte{"tls.crt": certificate, "tls.key": key, "tokens.csv": tokens} {
		check(t, os.WriteFile(filepath.Join(c.folder, name), content, 0o600))
	}
	c.members = startEtcd(t, etcd, members)
	for range replicas {
		c.addReplica(t, nil, flags...)
	}
	for _, r := range c.replicas {
		r.waitUntilReady(t)
	}
	return c
}

// addReplica starts one more replica, and does not wait for it. The options are Node's own.
func (c *cluster) addReplica(t *testing.T, nodeOptions []string, flags ...string) *replica {
	t.Helper()
	var urls []string
	for _, m := range c.members {
		urls = append(urls, m.url)
	}
	address := freeAddress(t)
	_, port, _ := strings.Cut(address, ":")
	arguments := append(nodeOptions, "dist/cli/main.js", "serve",
		"--secure-port", port, "--data-dir", t.TempDir(), "--etcd-servers", strings.Join(urls, ","),
		"--tls-cert-file", filepath.Join(c.folder, "tls.crt"),
		"--tls-private-key-file", filepath.Join(c.folder, "tls.key"),
		"--token-auth-file", filepath.Join(c.folder, "tokens.csv"),
	)
	r := &replica{
		process: startProcess(t, fmt.Sprint("replica-", len(c.replicas)), "node", append(arguments, flags...)...),
		address: address,
		client:  kubernetes.NewForConfigOrDie(c.config(address)),
	}
	c.replicas = append(c.replicas, r)
	return r
}

// config reaches a replica, or a balancer in front of some. Clients share a connection unless it is given a Dial.
func (c *cluster) config(address string) *rest.Config {
	return &rest.Config{
		Host:            "https://" + address,
		BearerToken:     c.token,
		TLSClientConfig: rest.TLSClientConfig{CAData: c.certificate},
		QPS:             -1,
	}
}
