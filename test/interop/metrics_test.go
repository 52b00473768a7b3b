package interop

import (
	"bytes"
	"testing"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"
)

func TestPrometheusParsesMetrics(t *testing.T) {
	s := newSession(t, "application/json")
	s.addConfigMaps(t, "counted")
	text, err := s.Discovery().RESTClient().Get().AbsPath("/metrics").DoRaw(t.Context())
	check(t, err)
	parser := expfmt.NewTextParser(model.LegacyValidation)
	families, err := parser.TextToMetricFamilies(bytes.NewReader(text))
	check(t, err)
	for name, wanted := range map[string]string{
		"apiserver_request_total":                             "COUNTER",
		"apiserver_request_duration_seconds":                  "HISTOGRAM",
		"apiserver_admission_step_admission_duration_seconds": "HISTOGRAM",
		"apiserver_flowcontrol_nominal_limit_seats":           "GAUGE",
		"apiserver_storage_size_bytes":                        "GAUGE",
		"etcd_request_duration_seconds":                       "HISTOGRAM",
		"process_cpu_seconds_total":                           "COUNTER",
	} {
		equal(t, name+" has samples", len(families[name].GetMetric()) > 0, true)
		equal(t, "the type of "+name, families[name].GetType().String(), wanted)
	}
}
