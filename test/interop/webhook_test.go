package interop

import (
	"context"
	"encoding/pem"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/go-logr/logr"
	registration "k8s.io/api/admissionregistration/v1"
	apiextensions "k8s.io/apiextensions-apiserver/pkg/apis/apiextensions/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/schema"
	"k8s.io/utils/ptr"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/conversion"
	"sigs.k8s.io/controller-runtime/pkg/log"
	"sigs.k8s.io/controller-runtime/pkg/webhook"
	"sigs.k8s.io/controller-runtime/pkg/webhook/admission"
	converter "sigs.k8s.io/controller-runtime/pkg/webhook/conversion"
)

const timerGroup = "webhook.example.com"

// secondsTimer is v2 of the kind Timer, which is stored, and the only version that admission knows.
type secondsTimer struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata,omitempty"`
	Seconds           int    `json:"seconds"`
	Sound             string `json:"sound,omitempty"`
}

// minutesTimer is v1.
type minutesTimer struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata,omitempty"`
	Minutes           int    `json:"minutes"`
	Sound             string `json:"sound,omitempty"`
}

func (timer secondsTimer) DeepCopyObject() runtime.Object {
	timer.ObjectMeta = *timer.ObjectMeta.DeepCopy()
	return &timer
}

func (timer minutesTimer) DeepCopyObject() runtime.Object {
	timer.ObjectMeta = *timer.ObjectMeta.DeepCopy()
	return &timer
}

func (*secondsTimer) Hub() {}

func (timer *minutesTimer) ConvertTo(hub conversion.Hub) error {
	to := hub.(*secondsTimer)
	to.ObjectMeta, to.Seconds, to.Sound = timer.ObjectMeta, timer.Minutes*60, timer.Sound
	return nil
}

func (timer *minutesTimer) ConvertFrom(hub conversion.Hub) error {
	from := hub.(*secondsTimer)
	timer.ObjectMeta, timer.Minutes, timer.Sound = from.ObjectMeta, from.Seconds/60, from.Sound
	return nil
}

type timerRules struct{}

func (timerRules) Default(_ context.Context, timer *secondsTimer) error {
	if timer.Sound == "" {
		timer.Sound = "bell"
	}
	return nil
}

func (timerRules) ValidateCreate(_ context.Context, timer *secondsTimer) (admission.Warnings, error) {
	if timer.Seconds > 3600 {
		return nil, fmt.Errorf("%d seconds is too long", timer.Seconds)
	}
	return nil, nil
}

func (timerRules) ValidateUpdate(_ context.Context, old, timer *secondsTimer) (admission.Warnings, error) {
	if timer.Seconds < old.Seconds {
		return nil, errors.New("a timer only grows")
	}
	return nil, nil
}

func (timerRules) ValidateDelete(_ context.Context, timer *secondsTimer) (admission.Warnings, error) {
	return nil, fmt.Errorf("the %s has yet to ring", timer.Sound)
}

// serveTimerWebhooks gives the address of a webhook server on loopback, and its certificate.
func serveTimerWebhooks(t *testing.T, scheme *runtime.Scheme) (string, []byte) {
	log.SetLogger(logr.Discard())
	mux := http.NewServeMux()
	hooks := webhook.NewServer(webhook.Options{WebhookMux: mux})
	hooks.Register("/default", admission.WithDefaulter[*secondsTimer](scheme, timerRules{}))
	hooks.Register("/validate", admission.WithValidator[*secondsTimer](scheme, timerRules{}))
	hooks.Register("/convert", converter.NewWebhookHandler(scheme, converter.NewRegistry()))
	listener := httptest.NewTLSServer(mux)
	t.Cleanup(listener.Close)
	return listener.URL, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: listener.Certificate().Raw})
}

// timerSetup is the CRD, and the configurations that send its objects to the webhooks.
func timerSetup(url string, ca []byte) []client.Object {
	named := metav1.ObjectMeta{Name: "timers." + timerGroup}
	open := &apiextensions.CustomResourceValidation{
		OpenAPIV3Schema: &apiextensions.JSONSchemaProps{Type: "object", XPreserveUnknownFields: ptr.To(true)},
	}
	rules := []registration.RuleWithOperations{{
		Operations: []registration.OperationType{registration.OperationAll},
		Rule:       registration.Rule{APIGroups: []string{timerGroup}, APIVersions: []string{"v2"}, Resources: []string{"timers"}},
	}}
	at := func(path string) registration.WebhookClientConfig {
		return registration.WebhookClientConfig{URL: ptr.To(url + path), CABundle: ca}
	}
	none, v1 := ptr.To(registration.SideEffectClassNone), []string{"v1"}
	return []client.Object{
		&registration.MutatingWebhookConfiguration{ObjectMeta: named, Webhooks: []registration.MutatingWebhook{
			{Name: named.Name, ClientConfig: at("/default"), Rules: rules, SideEffects: none, AdmissionReviewVersions: v1},
		}},
		&registration.ValidatingWebhookConfiguration{ObjectMeta: named, Webhooks: []registration.ValidatingWebhook{
			{Name: named.Name, ClientConfig: at("/validate"), Rules: rules, SideEffects: none, AdmissionReviewVersions: v1},
		}},
		&apiextensions.CustomResourceDefinition{ObjectMeta: named, Spec: apiextensions.CustomResourceDefinitionSpec{
			Group: timerGroup, Scope: apiextensions.NamespaceScoped,
			Names: apiextensions.CustomResourceDefinitionNames{Kind: "Timer", Plural: "timers"},
			Versions: []apiextensions.CustomResourceDefinitionVersion{
				{Name: "v1", Served: true, Schema: open},
				{Name: "v2", Served: true, Storage: true, Schema: open},
			},
			Conversion: &apiextensions.CustomResourceConversion{
				Strategy: apiextensions.WebhookConverter,
				Webhook: &apiextensions.WebhookConversion{
					ClientConfig:             &apiextensions.WebhookClientConfig{URL: ptr.To(url + "/convert"), CABundle: ca},
					ConversionReviewVersions: v1,
				},
			},
		}},
	}
}

func TestControllerRuntimeWebhooksDefaultValidateAndConvert(t *testing.T) {
	ctx, scheme := t.Context(), runtime.NewScheme()
	check(t, errors.Join(registration.AddToScheme(scheme), apiextensions.AddToScheme(scheme)))
	for version, object := range map[string]runtime.Object{"v1": &minutesTimer{}, "v2": &secondsTimer{}} {
		groupVersion := schema.GroupVersion{Group: timerGroup, Version: version}
		scheme.AddKnownTypeWithName(groupVersion.WithKind("Timer"), object)
		metav1.AddToGroupVersion(scheme, groupVersion)
	}
	api, err := client.New(server, client.Options{Scheme: scheme})
	check(t, err)
	for _, object := range timerSetup(serveTimerWebhooks(t, scheme)) {
		check(t, api.Create(ctx, object))
		t.Cleanup(func() { check(t, api.Delete(context.Background(), object)) })
	}
	egg := metav1.ObjectMeta{Namespace: newSession(t, "application/json").namespace, Name: "egg"}
	denied := `admission webhook "timers.` + timerGroup + `" denied the request: `
	var refusal error
	waited := poll(func(ctx context.Context) bool {
		refusal = api.Create(ctx, &minutesTimer{ObjectMeta: egg, Minutes: 61}, client.DryRunAll)
		return fmt.Sprint(refusal) == denied+"3660 seconds is too long"
	})
	if waited != nil {
		t.Fatalf("a timer of 61 minutes got: %v", refusal)
	}

	sent := &minutesTimer{ObjectMeta: egg, Minutes: 3}
	check(t, api.Create(ctx, sent))
	equal(t, "created", []any{sent.Minutes, sent.Sound}, []any{3, "bell"})
	stored := &secondsTimer{}
	check(t, api.Get(ctx, client.ObjectKeyFromObject(sent), stored))
	equal(t, "stored", []any{stored.Seconds, stored.Sound}, []any{180, "bell"})

	sent.Minutes = 2
	equal(t, "shortened", fmt.Sprint(api.Update(ctx, sent)), denied+"a timer only grows")
	stored.Seconds = 300
	check(t, api.Update(ctx, stored))
	check(t, api.Get(ctx, client.ObjectKeyFromObject(sent), sent))
	equal(t, "lengthened", sent.Minutes, 5)
	equal(t, "deleted", fmt.Sprint(api.Delete(ctx, sent)), denied+"the bell has yet to ring")
}
