package interop

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"helm.sh/helm/v4/pkg/action"
	"helm.sh/helm/v4/pkg/chart/loader"
	"helm.sh/helm/v4/pkg/kube"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime/schema"
	"k8s.io/cli-runtime/pkg/genericclioptions"
	"k8s.io/client-go/dynamic"
	"k8s.io/client-go/rest"
)

var (
	crds    = schema.GroupVersionResource{Group: "apiextensions.k8s.io", Version: "v1", Resource: "customresourcedefinitions"}
	shelves = schema.GroupVersionResource{Group: "helm.example.com", Version: "v1", Resource: "shelves"}
)

// shop is what the server holds of a release of the chart in testdata/shop.
type shop struct {
	Objects                    []string
	Image, Receipt, Shelf      string
	Replicas, Variables, Edits int
	History                    []string
}

func TestHelmInstallsUpgradesRollsBackAndUninstalls(t *testing.T) {
	t.Run("server-side apply", func(t *testing.T) { followRelease(t, true) })
	t.Run("client-side patches", func(t *testing.T) { followRelease(t, false) })
}

func followRelease(t *testing.T, serverSide bool) {
	s := newSession(t, "application/json")
	helm := s.helm(t)
	chart, err := loader.Load("testdata/shop")
	check(t, err)

	install := action.NewInstall(helm)
	install.ReleaseName, install.Namespace, install.ServerSideApply = "shop", s.namespace, serverSide
	install.WaitStrategy, install.Timeout = kube.HookOnlyStrategy, patience
	_, err = install.Run(chart, nil)
	check(t, err)
	first := shop{
		Objects: []string{"ConfigMap/receipt", "Deployment/web", "Service/web", "Shelf/front", "StatefulSet/debugger"},
		Image:   "shop:1", Receipt: "shop:1", Shelf: "1 oak", Replicas: 1, Variables: 1, Edits: 1,
		History: []string{"deployed"},
	}
	equal(t, "installed", s.shop(t), first)
	address := s.clusterIP(t)

	upgrade := action.NewUpgrade(helm)
	upgrade.Namespace, upgrade.WaitStrategy, upgrade.Timeout = s.namespace, kube.HookOnlyStrategy, patience
	_, err = upgrade.Run("shop", chart, map[string]any{"image": "shop:2", "replicas": 3, "debug": false, "reports": true})
	check(t, err)
	equal(t, "upgraded", s.shop(t), shop{
		Objects: []string{"ConfigMap/receipt", "CronJob/reports", "Deployment/web", "Service/web", "Shelf/front"},
		Image:   "shop:2", Receipt: "shop:2", Shelf: "3 oak", Replicas: 3, Variables: 0, Edits: 2,
		History: []string{"superseded", "deployed"},
	})

	rollback := action.NewRollback(helm)
	rollback.ServerSideApply, rollback.WaitStrategy, rollback.Timeout = "auto", kube.HookOnlyStrategy, patience
	check(t, rollback.Run("shop"))
	first.Edits, first.History = 3, []string{"superseded", "superseded", "deployed"}
	equal(t, "rolled back", s.shop(t), first)
	equal(t, "the Service's address", s.clusterIP(t), address)

	uninstall := action.NewUninstall(helm)
	uninstall.WaitStrategy, uninstall.Timeout = kube.StatusWatcherStrategy, patience
	_, err = uninstall.Run("shop")
	check(t, err)
	equal(t, "uninstalled", s.objects(t), nil)
	equal(t, "history", s.history(t), nil)
	removeShelves(t)
}

// helm knows only of the tests' kubeconfig, and keeps its cache apart.
func (s session) helm(t *testing.T) *action.Configuration {
	flags, cache := genericclioptions.NewConfigFlags(false), t.TempDir()
	flags.KubeConfig, flags.Namespace, flags.CacheDir = &kubeconfig, &s.namespace, &cache
	flags.WrapConfigFn = func(config *rest.Config) *rest.Config {
		config.QPS = -1
		return config
	}
	helm := action.NewConfiguration()
	check(t, helm.Init(flags, s.namespace, "secret"))
	return helm
}

func (s session) shop(t *testing.T) shop {
	web, err := s.AppsV1().Deployments(s.namespace).Get(t.Context(), "web", metav1.GetOptions{})
	check(t, err)
	receipt, err := s.CoreV1().ConfigMaps(s.namespace).Get(t.Context(), "receipt", metav1.GetOptions{})
	check(t, err)
	shelf, err := dynamic.NewForConfigOrDie(server).Resource(shelves).Namespace(s.namespace).Get(t.Context(), "front", metav1.GetOptions{})
	check(t, err)
	container, spec := web.Spec.Template.Spec.Containers[0], shelf.Object["spec"].(map[string]any)
	return shop{
		Objects: s.objects(t), History: s.history(t),
		Image: container.Image, Receipt: receipt.Data["image"], Shelf: fmt.Sprint(spec["slots"], " ", spec["material"]),
		Replicas: int(*web.Spec.Replicas), Variables: len(container.Env), Edits: int(web.Generation),
	}
}

func (s session) clusterIP(t *testing.T) string {
	service, err := s.CoreV1().Services(s.namespace).Get(t.Context(), "web", metav1.GetOptions{})
	check(t, err)
	equal(t, "has an address", service.Spec.ClusterIP != "", true)
	return service.Spec.ClusterIP
}

// history gives the status of each revision, from the Secrets that Helm keeps them in.
func (s session) history(t *testing.T) (statuses []string) {
	secrets, err := s.CoreV1().Secrets(s.namespace).List(t.Context(), metav1.ListOptions{})
	check(t, err)
	for _, secret := range secrets.Items {
		statuses = append(statuses, secret.Labels["status"])
	}
	return statuses
}

// objects names all that the namespace holds, of any kind, but for Secrets and its default ServiceAccount.
func (s session) objects(t *testing.T) (names []string) {
	groups, err := s.Discovery().ServerPreferredNamespacedResources()
	check(t, err)
	config := rest.CopyConfig(server)
	config.WarningHandler = rest.NoWarnings{}
	client := dynamic.NewForConfigOrDie(config)
	for _, group := range groups {
		version, err := schema.ParseGroupVersion(group.GroupVersion)
		check(t, err)
		for _, resource := range group.APIResources {
			if !slices.Contains(resource.Verbs, "list") || resource.Kind == "Secret" {
				continue
			}
			list, err := client.Resource(version.WithResource(resource.Name)).Namespace(s.namespace).List(t.Context(), metav1.ListOptions{})
			check(t, err)
			for _, item := range list.Items {
				names = append(names, resource.Kind+"/"+item.GetName())
			}
		}
	}
	slices.Sort(names)
	return slices.DeleteFunc(names, func(name string) bool { return name == "ServiceAccount/default" })
}

// removeShelves deletes the chart's CRD, which Helm leaves by design, and waits for it to go.
func removeShelves(t *testing.T) {
	client, name := dynamic.NewForConfigOrDie(server).Resource(crds), shelves.GroupResource().String()
	check(t, client.Delete(t.Context(), name, metav1.DeleteOptions{}))
	check(t, poll(func(ctx context.Context) bool {
		_, err := client.Get(ctx, name, metav1.GetOptions{})
		return apierrors.IsNotFound(err)
	}))
}
