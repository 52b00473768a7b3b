package interop

import (
	"strings"
	"testing"

	appsv1 "k8s.io/api/apps/v1"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/resource"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/apimachinery/pkg/util/intstr"
	"k8s.io/apimachinery/pkg/watch"
	"k8s.io/client-go/metadata"
)

func deployment() *appsv1.Deployment {
	labels := map[string]string{"app": "web"}
	probe := corev1.ProbeHandler{TCPSocket: &corev1.TCPSocketAction{Port: intstr.FromString("http")}}
	return &appsv1.Deployment{
		ObjectMeta: metav1.ObjectMeta{Name: "web"},
		Spec: appsv1.DeploymentSpec{
			Replicas: new(int32(0)),
			Selector: &metav1.LabelSelector{MatchLabels: labels},
			Template: corev1.PodTemplateSpec{
				ObjectMeta: metav1.ObjectMeta{Labels: labels},
				Spec: corev1.PodSpec{Containers: []corev1.Container{{
					Name:           "web",
					Image:          "web:1",
					ReadinessProbe: &corev1.Probe{ProbeHandler: probe},
					Resources:      corev1.ResourceRequirements{Limits: corev1.ResourceList{"cpu": resource.MustParse("0.5")}},
				}}},
			},
		},
	}
}

func TestTypedClientWritesAndReads(t *testing.T) {
	withEachEncoding(t, func(t *testing.T, s session) {
		ctx, deployments := t.Context(), s.AppsV1().Deployments(s.namespace)
		created, err := deployments.Create(ctx, deployment(), metav1.CreateOptions{})
		check(t, err)
		container := created.Spec.Template.Spec.Containers[0]
		equal(t, "replicas", *created.Spec.Replicas, 0)
		equal(t, "limit", container.Resources.Limits.Cpu().String(), "500m")
		equal(t, "port", container.ReadinessProbe.TCPSocket.Port.StrVal, "http")

		same, err := deployments.Update(ctx, created, metav1.UpdateOptions{})
		check(t, err)
		equal(t, "an unchanged object", same, created)

		created.Status.Replicas = 2
		_, err = deployments.UpdateStatus(ctx, created, metav1.UpdateOptions{})
		check(t, err)
		scale, err := deployments.GetScale(ctx, "web", metav1.GetOptions{})
		check(t, err)
		equal(t, "replicas in the status", scale.Status.Replicas, 2)
		equal(t, "selector", scale.Status.Selector, "app=web")
		scale.Spec.Replicas = 3
		_, err = deployments.UpdateScale(ctx, "web", scale, metav1.UpdateOptions{})
		check(t, err)

		patch := []byte(`{"spec":{"template":{"spec":{"containers":[{"name":"web","image":"web:2"}]}}}}`)
		patched, err := deployments.Patch(ctx, "web", types.StrategicMergePatchType, patch, metav1.PatchOptions{})
		check(t, err)
		container.Image = "web:2"
		equal(t, "containers", patched.Spec.Template.Spec.Containers, []corev1.Container{container})
		equal(t, "replicas", *patched.Spec.Replicas, 3)

		list, err := deployments.List(ctx, metav1.ListOptions{})
		check(t, err)
		equal(t, "items", list.Items, []appsv1.Deployment{*patched})
		check(t, deployments.Delete(ctx, "web", metav1.DeleteOptions{}))
		check(t, deployments.DeleteCollection(ctx, metav1.DeleteOptions{}, metav1.ListOptions{}))
	})
}

func TestErrorsKeepTheirReasonsAndCauses(t *testing.T) {
	withEachEncoding(t, func(t *testing.T, s session) {
		maps := s.CoreV1().ConfigMaps(s.namespace)
		_, err := maps.Get(t.Context(), "a", metav1.GetOptions{})
		equal(t, "message", err.Error(), `configmaps "a" not found`)

		_, err = maps.Create(t.Context(), &corev1.ConfigMap{ObjectMeta: metav1.ObjectMeta{Name: "A"}}, metav1.CreateOptions{})
		cause, _ := errors.StatusCause(err, metav1.CauseTypeFieldValueInvalid)
		equal(t, "field", cause.Field, "metadata.name")

		s.addConfigMaps(t, "a")
		err = maps.Delete(t.Context(), "a", *metav1.NewPreconditionDeleteOptions("another"))
		equal(t, "reason", errors.ReasonForError(err), metav1.StatusReasonConflict)
	})
}

func TestClientOfProtobufAloneGetsNothingElse(t *testing.T) {
	s := newSession(t, protobuf)
	maps := s.CoreV1().ConfigMaps(s.namespace)
	watcher, err := maps.Watch(t.Context(), metav1.ListOptions{})
	check(t, err)
	defer watcher.Stop()
	s.addConfigMaps(t, "a")
	equal(t, "event", receive(t, watcher.ResultChan()).Type, watch.Added)
	check(t, maps.Delete(t.Context(), "a", metav1.DeleteOptions{}))
	equal(t, "event", receive(t, watcher.ResultChan()).Type, watch.Deleted)
	equal(t, "not found", errors.IsNotFound(maps.Delete(t.Context(), "a", metav1.DeleteOptions{})), true)
	for _, answer := range s.seen.all() {
		mediaType, _, _ := strings.Cut(answer.Header.Get("Content-Type"), ";")
		equal(t, answer.Request.Method+" "+answer.Request.URL.Path, mediaType, protobuf)
	}
}

func TestMetadataClientLists(t *testing.T) {
	s := newSession(t, protobuf)
	s.addConfigMaps(t, "a")
	maps := metadata.NewForConfigOrDie(server).Resource(corev1.SchemeGroupVersion.WithResource("configmaps"))
	list, err := maps.Namespace(s.namespace).List(t.Context(), metav1.ListOptions{})
	check(t, err)
	equal(t, "name", list.Items[0].Name, "a")
}
