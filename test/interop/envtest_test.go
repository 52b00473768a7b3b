package interop

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/go-logr/logr"
	authentication "k8s.io/api/authentication/v1"
	corev1 "k8s.io/api/core/v1"
	rbac "k8s.io/api/rbac/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/client-go/kubernetes"
	"k8s.io/client-go/rest"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/envtest"
	"sigs.k8s.io/controller-runtime/pkg/log"
)

// newEnvironment is envtest as a suite would make it, on the folder that "kindsmith envtest" prints.
func newEnvironment(t *testing.T) *envtest.Environment {
	t.Helper()
	log.SetLogger(logr.Discard())
	printed, err := exec.Command("node", "../../dist/cli/main.js", "envtest", filepath.Join(t.TempDir(), `it's "$here"`)).Output()
	check(t, err)
	t.Setenv("KUBEBUILDER_ASSETS", strings.TrimSuffix(string(printed), "\n"))
	return &envtest.Environment{UseExistingCluster: new(false), ControlPlaneStartTimeout: patience}
}

func startEnvironment(t *testing.T, environment *envtest.Environment) client.Client {
	t.Helper()
	config, err := environment.Start()
	t.Cleanup(func() { check(t, environment.Stop()) })
	check(t, err)
	return clientOf(t, config)
}

func clientOf(t *testing.T, config *rest.Config) client.Client {
	t.Helper()
	api, err := client.New(config, client.Options{})
	check(t, err)
	return api
}

func inDefault(name string) metav1.ObjectMeta {
	return metav1.ObjectMeta{Namespace: "default", Name: name}
}

func isGone(ctx context.Context, api client.Client, object client.Object) bool {
	return apierrors.IsNotFound(api.Get(ctx, client.ObjectKeyFromObject(object), object))
}

// leaveHousework deletes a namespace and an owner, and gives the objects that housekeeping would remove.
func leaveHousework(t *testing.T, api client.Client) []client.Object {
	namespace := &corev1.Namespace{ObjectMeta: metav1.ObjectMeta{Name: "doomed"}}
	content := &corev1.ConfigMap{ObjectMeta: metav1.ObjectMeta{Namespace: "doomed", Name: "content"}}
	owner, owned := &corev1.ConfigMap{ObjectMeta: inDefault("owner")}, &corev1.Secret{ObjectMeta: inDefault("owned")}
	ctx := t.Context()
	check(t, errors.Join(api.Create(ctx, namespace), api.Create(ctx, content), api.Create(ctx, owner)))
	owned.OwnerReferences = []metav1.OwnerReference{{APIVersion: "v1", Kind: "ConfigMap", Name: owner.Name, UID: owner.UID}}
	check(t, errors.Join(api.Create(ctx, owned), api.Delete(ctx, owner), api.Delete(ctx, namespace)))
	return []client.Object{namespace, content, owned}
}

func TestEnvtest(t *testing.T) {
	environment := newEnvironment(t)
	output, err := os.Create(filepath.Join(t.TempDir(), "output"))
	check(t, err)
	defer output.Close()
	apiServer := environment.ControlPlane.GetAPIServer()
	apiServer.Err = output
	apiServer.Configure().Append("feature-gates", "Some=true").
		Append("runtime-config", "batch/v1=false", "api/none=true", "policy/v1=false").
		Append("disable-admission-plugins", "PodSecurityPolicy")
	api := startEnvironment(t, environment)
	typed := kubernetes.NewForConfigOrDie(environment.Config)

	t.Run("finishes namespaces and collects garbage", func(t *testing.T) {
		for _, object := range leaveHousework(t, api) {
			check(t, poll(func(ctx context.Context) bool { return isGone(ctx, api, object) }))
		}
	})

	t.Run("warns of the flags that it ignores, and of no others", func(t *testing.T) {
		text, err := os.ReadFile(output.Name())
		check(t, err)
		for _, flag := range []string{"--feature-gates", "--runtime-config=api/none=true", "--disable-admission-plugins=PodSecurityPolicy"} {
			equal(t, flag, strings.Contains(string(text), "warning: ignoring "+flag+","), true)
		}
		equal(t, "warnings", strings.Count(string(text), "warning: ignoring"), 3)
	})

	t.Run("honours the others", func(t *testing.T) {
		for version, served := range map[string]bool{"apps/v1": true, "batch/v1": false, "policy/v1": false} {
			_, err := typed.Discovery().ServerResourcesForGroupVersion(version)
			equal(t, version, err == nil, served)
		}
		pod := &corev1.Pod{ObjectMeta: inDefault("pod"), Spec: corev1.PodSpec{
			ServiceAccountName: "absent", Containers: []corev1.Container{{Name: "main", Image: "image"}},
		}}
		check(t, api.Create(t.Context(), pod))
	})

	t.Run("holds added users to their roles", func(t *testing.T) {
		user, err := environment.AddUser(envtest.User{Name: "ada", Groups: []string{"readers"}}, nil)
		check(t, err)
		ada := clientOf(t, user.Config())
		equal(t, "forbidden", apierrors.IsForbidden(ada.List(t.Context(), &corev1.PodList{})), true)
		check(t, api.Create(t.Context(), &rbac.ClusterRoleBinding{
			ObjectMeta: metav1.ObjectMeta{Name: "readers"},
			RoleRef:    rbac.RoleRef{Kind: "ClusterRole", Name: "view"},
			Subjects:   []rbac.Subject{{Kind: "Group", Name: "readers"}},
		}))
		check(t, poll(func(ctx context.Context) bool { return ada.List(ctx, &corev1.PodList{}) == nil }))
	})

	t.Run("accepts the tokens that it signs with envtest's key", func(t *testing.T) {
		account, request := &corev1.ServiceAccount{ObjectMeta: inDefault("robot")}, &authentication.TokenRequest{}
		check(t, errors.Join(api.Create(t.Context(), account), api.SubResource("token").Create(t.Context(), account, request)))
		config, review := rest.AnonymousClientConfig(environment.Config), &authentication.SelfSubjectReview{}
		config.BearerToken = request.Status.Token
		check(t, clientOf(t, config).Create(t.Context(), review))
		equal(t, "user", review.Status.UserInfo.Username, "system:serviceaccount:default:robot")
	})

	t.Run("takes faults over HTTP", func(t *testing.T) {
		fault := []byte(`{"type":"conflict","verb":"create","resource":"configmaps","times":1}`)
		check(t, typed.RESTClient().Post().AbsPath("/testing/faults").Body(fault).Do(t.Context()).Error())
		unlucky := &corev1.ConfigMap{ObjectMeta: inDefault("unlucky")}
		equal(t, "conflict", apierrors.IsConflict(api.Create(t.Context(), unlucky)), true)
		check(t, api.Create(t.Context(), unlucky))
	})

	t.Run("refuses a second API server on the same stand-in", func(t *testing.T) {
		text, _ := exec.Command(apiServer.Path, "--secure-port=0", "--etcd-servers", apiServer.EtcdURL.String()).CombinedOutput()
		equal(t, string(text), strings.Contains(string(text), "one API server at a time"), true)
	})

	t.Run("keeps objects while the API server restarts", func(t *testing.T) {
		kept := &corev1.ConfigMap{ObjectMeta: inDefault("kept")}
		check(t, api.Create(t.Context(), kept))
		version := kept.ResourceVersion
		check(t, errors.Join(apiServer.Stop(), apiServer.Start()))
		admin, err := environment.AddUser(envtest.User{Name: "admin", Groups: []string{"system:masters"}}, nil)
		check(t, err)
		check(t, clientOf(t, admin.Config()).Get(t.Context(), client.ObjectKeyFromObject(kept), kept))
		equal(t, "version", kept.ResourceVersion, version)
	})
}

func TestEnvtestLeavesHouseworkWithoutControllers(t *testing.T) {
	t.Setenv("KINDSMITH_CONTROLLERS", "none")
	api := startEnvironment(t, newEnvironment(t))
	left := leaveHousework(t, api)
	time.Sleep(500 * time.Millisecond)
	for _, object := range left {
		check(t, api.Get(t.Context(), client.ObjectKeyFromObject(object), object))
	}
}

func TestEnvtestKeepsObjectsInANamedDataFolder(t *testing.T) {
	folder, kept := t.TempDir(), &corev1.ConfigMap{ObjectMeta: inDefault("kept")}
	first, second := newEnvironment(t), newEnvironment(t)
	first.ControlPlane.Etcd, second.ControlPlane.Etcd = &envtest.Etcd{DataDir: folder}, &envtest.Etcd{DataDir: folder}
	check(t, errors.Join(startEnvironment(t, first).Create(t.Context(), kept), first.Stop()))
	check(t, startEnvironment(t, second).Get(t.Context(), client.ObjectKeyFromObject(kept), kept))
}

func TestEnvtestUsesARealEtcd(t *testing.T) {
	environment := newEnvironment(t)
	environment.ControlPlane.Etcd = &envtest.Etcd{Path: etcdPrograms(t)[0]}
	api, shared := startEnvironment(t, environment), &corev1.ConfigMap{ObjectMeta: inDefault("shared")}
	check(t, api.Create(t.Context(), shared))

	other := envtest.ControlPlane{APIServer: &envtest.APIServer{Path: environment.ControlPlane.APIServer.Path, EtcdURL: environment.ControlPlane.Etcd.URL, StartTimeout: patience}}
	check(t, other.APIServer.Start())
	defer other.Stop()
	admin, err := other.AddUser(envtest.User{Name: "admin", Groups: []string{"system:masters"}}, nil)
	check(t, err)
	check(t, clientOf(t, admin.Config()).Get(t.Context(), client.ObjectKeyFromObject(shared), shared))
}
