// The flags of kube-apiserver, past and present, that this server does not take.

const INSECURE =
  'Kubernetes removed the insecure port, which served without authentication. Use --secure-port and --bind-address';
const CLOUD =
  'Kubernetes moved cloud providers out of the API server. Remove it, and run a cloud-controller-manager';
const SSH = 'Kubernetes removed SSH tunnels to nodes. Use --egress-selector-config-file';
const SWAGGER = 'Kubernetes removed its Swagger UI. Remove it, and see "kindsmith docs"';
const LOG_FILES = 'Kubernetes removed the flags for log files. Remove it, and collect standard error';

/** By a flag's name, or by its name and one value: why it is gone, and what to do. */
const RETIRED = new Map([
  [
    '--storage-backend=etcd2',
    "Kubernetes dropped etcd's version 2 API. Migrate the data to version 3, and use --storage-backend=etcd3",
  ],
  ['--etcd-quorum-read', 'reads are always consistent. Remove it'],
  ['--deserialization-cache-size', 'it served the etcd2 back end alone. Remove it'],
  ['--insecure-port', INSECURE],
  ['--insecure-bind-address', INSECURE],
  ['--port', INSECURE],
  ['--address', INSECURE],
  ['--cloud-provider', CLOUD],
  ['--cloud-config', CLOUD],
  ['--cloud-provider-gce-lb-src-cidrs', CLOUD],
  ['--cloud-provider-gce-l7lb-src-cidrs', CLOUD],
  [
    '--enable-logs-handler',
    "Kubernetes has deprecated /logs, which exposed the host's log files. Remove it, and collect standard error",
  ],
  [
    '--basic-auth-file',
    'Kubernetes removed passwords. Use --token-auth-file, --client-ca-file or OpenID Connect',
  ],
  ['--ssh-user', SSH],
  ['--ssh-keyfile', SSH],
  ['--kubelet-https', 'kubelets are always reached over HTTPS. Remove it'],
  ['--enable-swagger-ui', SWAGGER],
  [
    '--admission-control',
    'Kubernetes has deprecated it. Use --enable-admission-plugins and --disable-admission-plugins',
  ],
  ['--experimental-encryption-provider-config', 'it was renamed. Use --encryption-provider-config'],
  ['--service-account-api-audiences', 'it was renamed. Use --api-audiences'],
  ['--apiserver-count', 'replicas find each other by their leases. Remove it'],
  ['--master-service-namespace', 'the kubernetes Service is always in the namespace default. Remove it'],
  ['--target-ram-mb', 'caches size themselves. Remove it'],
  ['--logtostderr', LOG_FILES],
  ['--alsologtostderr', LOG_FILES],
  ['--log-dir', LOG_FILES],
  ['--log-file', LOG_FILES],
]);

/** What kube-apiserver v1.36 takes besides. */
const LACKING = new Set(
  `--aggregator-reject-forwarding-redirect --allow-metric-labels
  --allow-metric-labels-manifest --audit-log-batch-buffer-size --audit-log-batch-max-size
  --audit-log-batch-max-wait --audit-log-batch-throttle-burst --audit-log-batch-throttle-enable
  --audit-log-batch-throttle-qps --audit-log-truncate-enabled --audit-log-truncate-max-batch-size
  --audit-log-truncate-max-event-size --audit-log-version --audit-webhook-truncate-enabled
  --audit-webhook-truncate-max-batch-size --audit-webhook-truncate-max-event-size --audit-webhook-version
  --authorization-config --cert-dir --contention-profiling --coordinated-leadership-lease-duration
  --coordinated-leadership-renew-deadline --coordinated-leadership-retry-period --debug-socket-path
  --delete-collection-workers --disable-http2-serving --disabled-metrics --emulated-version
  --emulation-forward-compatible --enable-garbage-collector
  --etcd-count-metric-poll-period --etcd-db-metric-poll-interval --etcd-readycheck-timeout
  --etcd-servers-overrides --feature-gates --kubernetes-service-node-port
  --lease-reuse-duration-seconds --livez-grace-period --log-flush-frequency --log-text-info-buffer-size
  --log-text-split-stream --max-connection-bytes-per-sec --min-compatibility-version --peer-advertise-ip
  --peer-advertise-port --peer-ca-file --permit-address-sharing --permit-port-sharing
  --runtime-config-emulation-forward-compatible --service-account-signing-endpoint
  --show-hidden-metrics-for-version --shutdown-send-retry-after --shutdown-watch-termination-grace-period
  --storage-initialization-timeout --storage-media-type --strict-transport-security-directives
  --tls-curve-preferences --tls-sni-cert-key --vmodule --watch-cache --watch-cache-sizes`.split(/\s+/),
);

/** `flag` is spelt as on the command line: a name, or a name, `=` and a value. */
export function whyAbsent(flag: string): string | undefined {
  const reason = RETIRED.get(flag);
  if (reason) return `${flag} is retired: ${reason}`;
  return LACKING.has(flag)
    ? `${flag} is a flag of kube-apiserver that kindsmith does not have. Remove it`
    : undefined;
}
