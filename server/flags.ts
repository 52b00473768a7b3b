import { isIP } from 'node:net';
import { resolve } from 'node:path';
import { CONTROLLER_NAMES, parseControllers } from '../plugins/controllers/names.js';
import { parseDuration } from '../runtime/values/duration.js';
import { parseClusterIpRanges, parseNodePortRange } from '../schemas/core/service-ranges.js';

export interface Flag<T> {
  /** Stands for the value in help. */
  readonly placeholder: string;
  readonly description: string;
  readonly default?: string;
  readonly isPath?: boolean;
  /** Ends the sentence "… must be", for text that `parse` refuses. */
  readonly expected: string;
  /** Gives nothing for text that is wrong. */
  readonly parse: (text: string) => T | undefined;
}

const path = {
  isPath: true,
  expected: 'a path',
  parse: (text: string) => (text === '' ? undefined : resolve(text)),
};

/** In milliseconds. */
const duration = {
  expected: 'a duration from 0 to 500h, such as 90s or 1h30m',
  parse: (text: string) => {
    const milliseconds = Number(parseDuration(text) ?? -1) / 1e6;
    // Timers overflow a little beyond this bound.
    return milliseconds >= 0 && milliseconds <= 500 * 3_600_000 ? Math.ceil(milliseconds) : undefined;
  },
};

/** Such a flag is true when it stands alone. */
const onOrOff = {
  placeholder: 'true|false',
  expected: 'true or false',
  parse: (text: string) =>
    /^(1|t|true)$/i.test(text) ? true : /^(0|f|false)$/i.test(text) ? false : undefined,
} as const;

const oneOf = <T extends string>(...choices: T[]) => ({
  expected: choices.join(' or '),
  parse: (text: string) => choices.find((choice) => choice === text),
});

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
    ...path,
  },
  tlsPrivateKeyFile: {
    placeholder: 'file',
    description: 'the PEM private key of --tls-cert-file',
    ...path,
  },
  dataDir: {
    placeholder: 'folder',
    description: 'where objects, credentials and the kubeconfig are kept',
    default: '.kindsmith/data',
    ...path,
  },
  storageBackend: {
    placeholder: 'name',
    description: 'lmdb keeps objects in --data-dir; memory forgets them on exit',
    default: 'lmdb',
    ...oneOf('lmdb', 'memory'),
  },
  etcdCompactionInterval: {
    placeholder: 'duration',
    description: 'how often old history is dropped, in any back end; 0 keeps all of it',
    default: '5m',
    ...duration,
  },
  kubernetes: {
    description: "serve all of Kubernetes' built-in groups, and not only the small control plane",
    default: 'false',
    ...onOrOff,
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
    ...onOrOff,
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
  proxyClientCertFile: {
    placeholder: 'file',
    description: "a PEM client certificate to show to extension servers, in place of the server's own",
    ...path,
  },
  proxyClientKeyFile: {
    placeholder: 'file',
    description: 'the PEM private key of --proxy-client-cert-file',
    ...path,
  },
  enableAggregatorRouting: {
    description:
      "reach extension servers and webhooks at a ready endpoint, and not at their Service's cluster IP",
    default: 'false',
    ...onOrOff,
  },
  eventTtl: {
    placeholder: 'duration',
    description: 'how long an Event is kept after its last write; 0 keeps it',
    default: '1h',
    ...duration,
  },
} as const satisfies Record<string, Flag<unknown>>;

export const flagName = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
