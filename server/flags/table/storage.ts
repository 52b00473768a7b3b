import { parseEtcdServers } from '../etcd.js';
import * as values from '../values.js';

/** Where objects are kept. */
export const storageFlags = {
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
} as const satisfies Record<string, values.Flag<unknown>>;
