package interop

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	registration "k8s.io/api/admissionregistration/v1"
	apiextensions "k8s.io/apiextensions-apiserver/pkg/apis/apiextensions/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/schema"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/webhook"
	"sigs.k8s.io/controller-runtime/pkg/webhook/admission"
	converter "sigs.k8s.io/controller-runtime/pkg/webhook/conversion"
)

// As in a project's manifests, the webhooks name a Service, which envtest replaces with its own address.
func TestEnvtestInstallsAdmissionAndConversionWebhooks(t *testing.T) {
	environment, scheme := newEnvironment(t), runtime.NewScheme()
	for version, object := range map[string]runtime.Object{"v1": &minutesTimer{}, "v2": &secondsTimer{}} {
		groupVersion := schema.GroupVersion{Group: timerGroup, Version: version}
		scheme.AddKnownTypeWithName(groupVersion.WithKind("Timer"), object)
		metav1.AddToGroupVersion(scheme, groupVersion)
	}
	service := func(path string) registration.WebhookClientConfig {
		return registration.WebhookClientConfig{Service: &registration.ServiceReference{Name: "hooks", Path: &path}}
	}
	install := &environment.WebhookInstallOptions
	for _, object := range timerSetup("", nil) {
		switch object := object.(type) {
		case *registration.MutatingWebhookConfiguration:
			object.Webhooks[0].ClientConfig = service("/default")
			install.MutatingWebhooks = append(install.MutatingWebhooks, object)
		case *registration.ValidatingWebhookConfiguration:
			object.Webhooks[0].ClientConfig = service("/validate")
			install.ValidatingWebhooks = append(install.ValidatingWebhooks, object)
		case *apiextensions.CustomResourceDefinition:
			object.Spec.Conversion = nil
			environment.CRDs = append(environment.CRDs, object)
		}
	}
	environment.Scheme = scheme
	startEnvironment(t, environment)

	hooks := webhook.NewServer(webhook.Options{Host: install.LocalServingHost, Port: install.LocalServingPort, CertDir: install.LocalServingCertDir})
	hooks.Register("/default", admission.WithDefaulter[*secondsTimer](scheme, timerRules{}))
	hooks.Register("/validate", admission.WithValidator[*secondsTimer](scheme, timerRules{}))
	hooks.Register("/convert", converter.NewWebhookHandler(scheme, converter.NewRegistry()))
	go hooks.Start(t.Context())
	check(t, poll(func(context.Context) bool { return hooks.StartedChecker()(nil) == nil }))

	api, err := client.New(environment.Config, client.Options{Scheme: scheme})
	check(t, err)
	refusal := fmt.Sprint(api.Create(t.Context(), &minutesTimer{ObjectMeta: inDefault("egg"), Minutes: 61}))
	equal(t, refusal, strings.HasSuffix(refusal, "3660 seconds is too long"), true)
	sent, stored := &minutesTimer{ObjectMeta: inDefault("egg"), Minutes: 3}, &secondsTimer{}
	check(t, errors.Join(api.Create(t.Context(), sent), api.Get(t.Context(), client.ObjectKeyFromObject(sent), stored)))
	equal(t, "stored", []any{stored.Seconds, stored.Sound}, []any{180, "bell"})
}
