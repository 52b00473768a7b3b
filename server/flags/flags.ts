import { isIP } from 'node:net';
import { CONTROLLER_NAMES, parseControllers } from '../../plugins/controllers/names.js';
import { ADDRESS_TYPES } from '../../plugins/pod-streams/kubelet-address.js';
import { parseOriginPatterns } from '../../runtime/filters/cors.js';
import { parseClusterIpRanges, parseNodePortRange } from '../../schemas/core/service-ranges.js';
import { authorizationModes } from '../access/authorization-modes.js';
import { parseEtcdServers } from './etcd.js';
import * as values from './values.js';
import { cipherSuites, tlsVersion } from './tls.js';

/**
 * Every flag of `serve`, under the name of its option: `bindAddress` is `--bind-address`.
 * A flag that kube-apiserver also has keeps its name and meaning.
 */
export const flags = {
  bindAddress: {
    placeholder: 'ip',
    description: 'the address to listen on; 0.0.0.0 or :: is every address',
    default: '127.0.0.1',
    expected: 'an IP address',
    parse: (text) => (isIP(text) && !text.includes('%') ? text : undefined),
  },
  advertiseAddress: {
    placeholder: 'ip',
    description:
      "the address at which others reach this server; by default --bind-address, or else the host's own",
    expected: 'an IP address',
    parse: (text) => (isIP(text) && !text.includes('%') ? text : undefined),
  },
  externalHostname: {
    placeholder: 'host',
    description:
      "a name or address, such as a load balancer's, that the server's own certificate is also valid for",
    expected: 'a host name or an IP address, without a port',
    parse: (text) =>
      /^(?=.{1,253}$)[a-z\d-]+(\.[a-z\d-]+)*$/i.test(text) || (isIP(text) && !text.includes('%'))
        ? text
        : undefined,
  },
  endpointReconcilerType: {
    placeholder: 'name',
    description:
      "lease lists --advertise-address in the kubernetes Service's endpoints; none leaves them alone",
    default: 'lease',
    ...values.oneOf('lease', 'none'),
  },
  securePort: {
    placeholder: 'port',
    description: 'the port to serve HTTPS on; 0 picks a free one',
    default: '6443',
    expected: 'a number from 0 to 65535',
    parse: (text) => (/^\d+$/.test(text) && Number(text) <= 65535 ? Number(text) : undefined),
  },
  tlsCertFile: {
    placeholder: 'file',
    description: "a PEM serving certificate, followed by its issuers, to use in place of the server's own",
    ...values.path,
  },
  tlsPrivateKeyFile: {
    placeholder: 'file',
    description: 'the PEM private key of --tls-cert-file',
    ...values.path,
  },
  tlsMinVersion: {
    placeholder: 'version',
    description: 'the oldest TLS that clients may speak: VersionTLS12 or VersionTLS13',
    default: 'VersionTLS12',
    ...tlsVersion,
  },
  tlsCipherSuites: {
    placeholder: 'name,...',
    description: "the cipher suites of TLS 1.2, by their IANA names, in place of Node's choice",
    ...cipherSuites,
  },
  http2MaxStreamsPerConnection: {
    placeholder: 'count',
    description: 'the most requests and watches at once on one connection; 0 is the default',
    default: '1000',
    ...values.count,
  },
  requestTimeout: {
    placeholder: 'duration',
    description: 'how long a request may take, unless it is a watch or a stream',
    default: '1m',
    ...values.positiveDuration,
  },
  minRequestTimeout: {
    placeholder: 'seconds',
    description: 'a watch that sets no timeout lasts between this and twice this; 0 is for ever',
    default: '1800',
    ...values.count,
  },
  shutdownDelayDuration: {
    placeholder: 'duration',
    description: 'how long to go on serving, with /readyz failing, after a signal to stop',
    default: '0',
    ...values.duration,
  },
  goawayChance: {
    placeholder: 'share',
    description: 'the share of HTTP/2 requests after which the client must connect anew, to spread load',
    default: '0',
    expected: 'a number from 0 to 0.02',
    parse: (text) => (/^[\d.][\d.e-]*$/i.test(text) && Number(text) <= 0.02 ? Number(text) : undefined),
  },
  goawayExemptUserAgents: {
    placeholder: 'prefix,...',
    description: 'how the User-Agent begins of clients that --goaway-chance spares',
    ...values.list,
  },
  corsAllowedOrigins: {
    placeholder: 'pattern,...',
    description: 'RE2 patterns of the origins whose pages may call the API from a browser',
    repeatable: true,
    expected:
      'a list of regular expressions that each pin the start of the host with ^ or // and its end with $ or :, such as //example\\.com(:|$)',
    parse: parseOriginPatterns,
  },
  dataDir: {
    placeholder: 'folder',
    description: 'where objects, credentials and the kubeconfig are kept',
    default: '.kindsmith/data',
    ...values.path,
  },
  storageBackend: {
    placeholder: 'name',
    description:
      'lmdb keeps objects in --data-dir; memory forgets them on exit; --etcd-servers implies etcd3',
    default: 'lmdb',
    ...values.oneOf('lmdb', 'memory', 'etcd3'),
  },
  etcdServers: {
    placeholder: 'urls',
    description: 'the members of an etcd to keep objects in, which replicas can share',
    repeatable: true,
    expected: 'URLs such as https://10.0.0.1:2379, separated by commas',
    parse: parseEtcdServers,
  },
  etcdPrefix: {
    placeholder: 'path',
    description: 'where in etcd the keys go; nothing else may use it, or a path below it',
    default: '/registry',
    expected: 'a path such as /registry',
    parse: (text) => (/^\/?[\w.-][\w./-]{0,200}$/.test(text) ? text.replace(/^\/?/, '/') : undefined),
  },
  etcdCafile: {
    placeholder: 'file',
    description: "the PEM authorities of etcd's certificate, in place of the system's",
    ...values.path,
  },
  etcdCertfile: {
    placeholder: 'file',
    description: 'a PEM client certificate to show to etcd',
    ...values.path,
  },
  etcdKeyfile: {
    placeholder: 'file',
    description: 'the PEM private key of --etcd-certfile',
    ...values.path,
  },
  etcdHealthcheckTimeout: {
    placeholder: 'duration',
    description: 'how long a health check waits for etcd',
    default: '2s',
    ...values.positiveDuration,
  },
  etcdCompactionInterval: {
    placeholder: 'duration',
    description: 'how often old history is dropped, in any back end; 0 keeps all of it',
    default: '5m',
    ...values.duration,
  },
  encryptionProviderConfig: {
    placeholder: 'file',
    description: 'an EncryptionConfiguration, which says what is stored encrypted, and with which keys',
    ...values.path,
  },
  encryptionProviderConfigAutomaticReload: {
    description: 'take up changes to --encryption-provider-config without a restart',
    default: 'false',
    ...values.onOrOff,
  },
  kubernetes: {
    description: "serve all of Kubernetes' built-in groups, and not only the small control plane",
    default: 'false',
    ...values.onOrOff,
  },
  runtimeConfig: {
    placeholder: 'key=value,...',
    description: 'turn built-in groups or resources on and off, as in apps/v1=true,batch/v1/cronjobs=false',
    expected: 'a list such as api/all=true,apps/v1=false',
    parse: (text) =>
      text.split(',').every((item) => /^([^=]+(=(true|false|))?)?$/.test(item.trim())) ? text : undefined,
  },
  controllers: {
    placeholder: 'name,...',
    description: 'the controllers to run: * is all, name turns one on, -name turns one off; or none',
    default: '*',
    expected: `none, or a list of *, name and -name, where a name is one of ${CONTROLLER_NAMES.join(', ')}`,
    parse: parseControllers,
  },
  allowPrivileged: {
    description: 'allow privileged containers',
    default: 'true',
    ...values.onOrOff,
  },
  serviceClusterIpRange: {
    placeholder: 'cidr[,cidr]',
    description: 'the addresses of Services: one block, or one of each IP family with the primary first',
    default: '10.0.0.0/16',
    expected: 'a block of at least 8 addresses, or one of each IP family, such as 10.0.0.0/16,fd00::/112',
    parse: parseClusterIpRanges,
  },
  serviceNodePortRange: {
    placeholder: 'first-last',
    description: 'the node ports of Services',
    default: '30000-32767',
    expected: 'a range of ports from 1 to 65535, such as 30000-32767',
    parse: parseNodePortRange,
  },
  egressSelectorConfigFile: {
    placeholder: 'file',
    description:
      'an EgressSelectorConfiguration, which sends calls to etcd, webhooks and nodes through proxies',
    ...values.path,
  },
  proxyClientCertFile: {
    placeholder: 'file',
    description: "a PEM client certificate to show to extension servers, in place of the server's own",
    ...values.path,
  },
  proxyClientKeyFile: {
    placeholder: 'file',
    description: 'the PEM private key of --proxy-client-cert-file',
    ...values.path,
  },
  enableAggregatorRouting: {
    description:
      "reach extension servers and webhooks at a ready endpoint, and not at their Service's cluster IP",
    default: 'false',
    ...values.onOrOff,
  },
  eventTtl: {
    placeholder: 'duration',
    description: 'how long an Event is kept after its last write; 0 keeps it',
    default: '1h',
    ...values.duration,
  },
  streamingConnectionIdleTimeout: {
    placeholder: 'duration',
    description: 'how long a log, a terminal or a forwarded port may carry no data; 0 is for ever',
    default: '4h',
    ...values.duration,
  },
  defaultNotReadyTolerationSeconds: {
    placeholder: 'number',
    description: 'how many seconds a pod tolerates a node that is not ready, unless it says',
    default: '300',
    ...values.count,
  },
  defaultUnreachableTolerationSeconds: {
    placeholder: 'number',
    description: 'how many seconds a pod tolerates an unreachable node, unless it says',
    default: '300',
    ...values.count,
  },
  profiling: {
    description: 'serve CPU and heap profiles under /debug/pprof/, to those who are authorized',
    default: 'true',
    ...values.onOrOff,
  },
  tracingConfigFile: {
    placeholder: 'file',
    description: 'a TracingConfiguration, with an OpenTelemetry collector and a sampling rate',
    ...values.path,
  },

  // Kubelets
  kubeletPreferredAddressTypes: {
    placeholder: 'types',
    description: "the types of a node's addresses at which to reach its kubelet, best first",
    default: ADDRESS_TYPES.join(','),
    expected: `one or more of ${ADDRESS_TYPES.join(', ')}, separated by commas`,
    parse: (text) => {
      const types = values.list.parse(text);
      return types.length > 0 && types.every((type) => ADDRESS_TYPES.includes(type)) ? types : undefined;
    },
  },
  kubeletClientCertificate: {
    placeholder: 'file',
    description: 'a PEM client certificate to show to kubelets',
    ...values.path,
  },
  kubeletClientKey: {
    placeholder: 'file',
    description: 'the PEM private key of --kubelet-client-certificate',
    ...values.path,
  },
  kubeletCertificateAuthority: {
    placeholder: 'file',
    description: "the PEM authorities of kubelets' certificates; without it, these are not checked",
    ...values.path,
  },
  kubeletTimeout: {
    placeholder: 'duration',
    description: 'how long connecting to a kubelet may take; 0 is for ever',
    default: '5s',
    ...values.duration,
  },

  // Authentication
  anonymousAuth: {
    description: 'take a request without credentials as system:anonymous; on unless turned off',
    ...values.onOrOff,
  },
  clientCaFile: {
    placeholder: 'file',
    description: 'PEM authorities whose client certificates name users',
    ...values.path,
  },
  tokenAuthFile: {
    placeholder: 'file',
    description: 'bearer tokens, as CSV lines of token, name, uid and groups',
    ...values.path,
  },
  enableBootstrapTokenAuth: {
    description: 'accept the bootstrap tokens that Secrets in kube-system hold',
    default: 'false',
    ...values.onOrOff,
  },
  authenticationTokenWebhookConfigFile: {
    placeholder: 'file',
    description: 'a kubeconfig for the server that is asked about unknown tokens',
    ...values.path,
  },
  authenticationTokenWebhookCacheTtl: {
    placeholder: 'duration',
    description: "how long the token webhook's answers are remembered",
    default: '2m',
    ...values.duration,
  },
  authenticationTokenWebhookVersion: {
    placeholder: 'version',
    description: 'the version of TokenReview that the token webhook speaks',
    default: 'v1beta1',
    ...values.oneOf('v1', 'v1beta1'),
  },
  requestheaderClientCaFile: {
    placeholder: 'file',
    description: 'PEM authorities whose client certificates may name users in headers',
    ...values.path,
  },
  requestheaderAllowedNames: {
    placeholder: 'name,...',
    description: 'the common names that a front proxy may have; without any, all',
    ...values.list,
  },
  requestheaderUsernameHeaders: {
    placeholder: 'header,...',
    description: "where a front proxy puts the user's name, such as X-Remote-User",
    ...values.list,
  },
  requestheaderUidHeaders: {
    placeholder: 'header,...',
    description: "where a front proxy puts the user's uid, such as X-Remote-Uid",
    ...values.list,
  },
  requestheaderGroupHeaders: {
    placeholder: 'header,...',
    description: "where a front proxy puts the user's groups, such as X-Remote-Group",
    ...values.list,
  },
  requestheaderExtraHeadersPrefix: {
    placeholder: 'prefix,...',
    description: "how a front proxy's headers of extra facts begin, such as X-Remote-Extra-",
    ...values.list,
  },

  // OpenID Connect
  authenticationConfig: {
    placeholder: 'file',
    description:
      'an AuthenticationConfiguration with issuers of tokens, and the paths that need no credentials',
    ...values.path,
  },
  oidcIssuerUrl: {
    placeholder: 'url',
    description: 'the HTTPS address of an OpenID Connect issuer whose ID tokens are accepted',
    ...values.text,
  },
  oidcClientId: {
    placeholder: 'id',
    description: 'the audience that an ID token must have',
    ...values.text,
  },
  oidcCaFile: {
    placeholder: 'file',
    description: "PEM authorities to trust for the issuer, in place of the system's",
    ...values.path,
  },
  oidcUsernameClaim: {
    placeholder: 'claim',
    description: "the claim that holds the user's name, if not sub",
    ...values.text,
  },
  oidcUsernamePrefix: {
    placeholder: 'text',
    description: 'goes before each name, in place of the issuer and #, which email does without; - is none',
    ...values.text,
  },
  oidcGroupsClaim: {
    placeholder: 'claim',
    description: "the claim that holds the user's group or groups",
    ...values.text,
  },
  oidcGroupsPrefix: {
    placeholder: 'text',
    description: 'goes before each group',
    ...values.text,
  },
  oidcRequiredClaim: {
    placeholder: 'claim=value',
    description: 'a claim that an ID token must have, with this value; may be repeated',
    repeatable: true,
    expected: 'a claim and its value, such as hd=example.com',
    parse: (text) => {
      const [, claim, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
      return claim ? { claim: claim.trim(), value: value.trim() } : undefined;
    },
  },
  oidcSigningAlgs: {
    placeholder: 'name,...',
    description: 'the algorithms that may sign an ID token, if not RS256 alone',
    ...values.list,
  },

  // Service accounts
  serviceAccountIssuer: {
    placeholder: 'url',
    description: 'the issuer that new tokens name; repeat it to accept the tokens of further issuers',
    default: 'https://kubernetes.default.svc',
    repeatable: true,
    expected: 'a name or a URL',
    parse: (text) => (text.includes(':') && !URL.canParse(text) ? undefined : text || undefined),
  },
  serviceAccountSigningKeyFile: {
    placeholder: 'file',
    description: "a PEM private key, RSA or ECDSA, that signs tokens in place of the server's own",
    ...values.path,
  },
  serviceAccountKeyFile: {
    placeholder: 'file',
    description: 'PEM keys whose tokens are accepted beside those of the signing key; may be repeated',
    repeatable: true,
    ...values.path,
  },
  serviceAccountJwksUri: {
    placeholder: 'url',
    description: 'where issuer discovery says that the keys are, if not at this server',
    expected: 'an https URL',
    parse: (text) => (URL.canParse(text) && /^https:/i.test(text) ? text : undefined),
  },
  serviceAccountLookup: {
    description: 'accept a Secret-based token only while its Secret and its account exist',
    default: 'true',
    ...values.onOrOff,
  },
  serviceAccountMaxTokenExpiration: {
    placeholder: 'duration',
    description: 'the longest that a requested token lasts; 0 sets no limit',
    default: '0',
    ...values.tokenLifetime,
  },
  serviceAccountExtendTokenExpiration: {
    description: 'let the tokens that are mounted into pods last a year, for clients that never reload them',
    default: 'true',
    ...values.onOrOff,
  },
  apiAudiences: {
    placeholder: 'name,...',
    description: 'a token must be meant for one of these to be good here; by default, the issuers',
    repeatable: true,
    ...values.list,
  },

  // Authorization
  authorizationMode: {
    placeholder: 'mode,...',
    description: 'the authorizers to ask, in order: Node, RBAC, ABAC, Webhook, AlwaysAllow, AlwaysDeny',
    default: 'Node,RBAC',
    ...authorizationModes,
  },
  authorizationPolicyFile: {
    placeholder: 'file',
    description: 'the policies of the ABAC mode, a JSON object on each line',
    ...values.path,
  },
  authorizationWebhookConfigFile: {
    placeholder: 'file',
    description: 'a kubeconfig that names the server which the Webhook mode asks',
    ...values.path,
  },
  authorizationWebhookVersion: {
    placeholder: 'version',
    description: 'the version of SubjectAccessReview that the webhook speaks: v1 or v1beta1',
    default: 'v1beta1',
    ...values.oneOf('v1', 'v1beta1'),
  },
  authorizationWebhookCacheAuthorizedTtl: {
    placeholder: 'duration',
    description: "how long the webhook's answer is kept if it allows",
    default: '5m',
    ...values.duration,
  },
  authorizationWebhookCacheUnauthorizedTtl: {
    placeholder: 'duration',
    description: 'how long any other answer of the webhook is kept',
    default: '30s',
    ...values.duration,
  },

  // Admission
  enableAdmissionPlugins: {
    placeholder: 'name,...',
    description: 'admission plugins to run beside the default ones; their order here does not matter',
    repeatable: true,
    ...values.list,
  },
  disableAdmissionPlugins: {
    placeholder: 'name,...',
    description: 'default admission plugins to leave out',
    repeatable: true,
    ...values.list,
  },
  admissionControlConfigFile: {
    placeholder: 'file',
    description: 'an AdmissionConfiguration, with the settings of admission plugins',
    ...values.path,
  },

  // Logs
  loggingFormat: {
    placeholder: 'name',
    description: 'text, or json for an object on each line',
    default: 'text',
    ...values.oneOf('text', 'json'),
  },
  v: {
    placeholder: 'level',
    description: 'how much is logged; from 3, a line for each request',
    default: '0',
    ...values.count,
    // Of `-v=3`, the command line's parser leaves the sign in the value.
    parse: (text) => values.count.parse(text.replace(/^=/, '')),
  },

  // Audit
  auditPolicyFile: {
    placeholder: 'file',
    description: 'an audit.k8s.io/v1 Policy, which says what is recorded of which requests',
    ...values.path,
  },
  auditLogPath: {
    placeholder: 'file',
    description: 'where audit events are written; - is standard output',
    ...values.path,
    parse: (text) => (text === '-' ? text : values.path.parse(text)),
  },
  auditLogFormat: {
    placeholder: 'name',
    description: 'json, or legacy for a short line of text',
    default: 'json',
    ...values.oneOf('json', 'legacy'),
  },
  auditLogMaxsize: {
    placeholder: 'megabytes',
    description: 'the size at which the audit log is rotated; 0 is never',
    default: '100',
    ...values.count,
  },
  auditLogMaxbackup: {
    placeholder: 'count',
    description: 'how many rotated audit logs are kept; 0 keeps all',
    default: '100',
    ...values.count,
  },
  auditLogMaxage: {
    placeholder: 'days',
    description: 'how long rotated audit logs are kept; 0 is for ever',
    default: '366',
    ...values.count,
  },
  auditLogCompress: {
    description: 'compress rotated audit logs with gzip',
    default: 'false',
    ...values.onOrOff,
  },
  auditLogMode: {
    placeholder: 'mode',
    description: 'batch, blocking, or blocking-strict, which refuses a request that cannot be logged',
    default: 'blocking',
    ...values.oneOf('batch', 'blocking', 'blocking-strict'),
  },
  auditWebhookConfigFile: {
    placeholder: 'file',
    description: 'a kubeconfig that names the server to which audit events are posted',
    ...values.path,
  },
  auditWebhookMode: {
    placeholder: 'mode',
    description: 'as --audit-log-mode, for the webhook',
    default: 'batch',
    ...values.oneOf('batch', 'blocking', 'blocking-strict'),
  },
  auditWebhookInitialBackoff: {
    placeholder: 'duration',
    description: 'the first wait before audit events are posted again',
    default: '10s',
    ...values.duration,
  },
  auditWebhookBatchBufferSize: {
    placeholder: 'count',
    description: 'how many audit events may wait; later ones are dropped',
    default: '10000',
    ...values.positiveCount,
  },
  auditWebhookBatchMaxSize: {
    placeholder: 'count',
    description: 'the most audit events in one batch',
    default: '400',
    ...values.positiveCount,
  },
  auditWebhookBatchMaxWait: {
    placeholder: 'duration',
    description: 'how long a batch that is not full waits',
    default: '30s',
    ...values.duration,
  },
  auditWebhookBatchThrottleEnable: {
    description: 'limit the rate of batches',
    default: 'true',
    ...values.onOrOff,
  },
  auditWebhookBatchThrottleQps: {
    placeholder: 'number',
    description: 'the most batches a second, on average',
    default: '10',
    expected: 'a number from 0.001 up',
    parse: (text) => (/^[\d.]{1,20}$/.test(text) && Number(text) >= 0.001 ? Number(text) : undefined),
  },
  auditWebhookBatchThrottleBurst: {
    placeholder: 'count',
    description: 'how many batches may go without a pause after a quiet time',
    default: '15',
    ...values.positiveCount,
  },

  // Flow control
  enablePriorityAndFairness: {
    description: 'queue requests fairly, by FlowSchemas and priority levels, in place of two plain limits',
    default: 'true',
    ...values.onOrOff,
  },
  maxRequestsInflight: {
    placeholder: 'number',
    description:
      'with its mutating twin, the seats to share out; without fairness, the most reads at once, or 0 for any',
    default: '400',
    ...values.count,
  },
  maxMutatingRequestsInflight: {
    placeholder: 'number',
    description: 'more seats to share out; without fairness, the most writes at once, or 0 for any',
    default: '200',
    ...values.count,
  },
} as const satisfies Record<string, values.Flag<unknown>>;

export const flagName = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
