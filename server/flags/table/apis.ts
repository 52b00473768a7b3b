import { CONTROLLER_NAMES, parseControllers } from '../../../plugins/controllers/names.js';
import { ADDRESS_TYPES } from '../../../plugins/pod-streams/kubelet-address.js';
import { parseClusterIpRanges, parseNodePortRange } from '../../../schemas/core/service-ranges.js';
import * as values from '../values.js';

/** What is served, and how the server reaches others. */
export const apisFlags = {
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
} as const satisfies Record<string, values.Flag<unknown>>;
