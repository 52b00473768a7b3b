package interop

import (
	"testing"

	"k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	apps "k8s.io/client-go/applyconfigurations/apps/v1"
	core "k8s.io/client-go/applyconfigurations/core/v1"
	meta "k8s.io/client-go/applyconfigurations/meta/v1"
)

func TestApplyConfigurationsShareAnObject(t *testing.T) {
	withEachEncoding(t, func(t *testing.T, s session) {
		ctx, deployments := t.Context(), s.AppsV1().Deployments(s.namespace)
		labels := map[string]string{"app": "web"}
		container := core.Container().WithName("web").WithImage("web:1").WithPorts(core.ContainerPort().WithContainerPort(80))
		whole := apps.Deployment("web", s.namespace).WithSpec(apps.DeploymentSpec().
			WithReplicas(1).
			WithSelector(meta.LabelSelector().WithMatchLabels(labels)).
			WithTemplate(core.PodTemplateSpec().WithLabels(labels).WithSpec(core.PodSpec().WithContainers(container))))
		_, err := deployments.Apply(ctx, whole, metav1.ApplyOptions{FieldManager: "author"})
		check(t, err)

		replicas := apps.Deployment("web", s.namespace).WithSpec(apps.DeploymentSpec().WithReplicas(5))
		_, err = deployments.Apply(ctx, replicas, metav1.ApplyOptions{FieldManager: "scaler"})
		equal(t, "reason", errors.ReasonForError(err), metav1.StatusReasonConflict)
		shared, err := deployments.Apply(ctx, replicas, metav1.ApplyOptions{FieldManager: "scaler", Force: true})
		check(t, err)

		owned, err := apps.ExtractDeployment(shared, "scaler")
		check(t, err)
		equal(t, "the scaler's fields", owned, replicas)
		owned, err = apps.ExtractDeployment(shared, "author")
		check(t, err)
		whole.Spec.Replicas = nil
		equal(t, "the author's fields", owned, whole)
	})
}
