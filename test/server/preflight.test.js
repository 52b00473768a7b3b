import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { whyAbsent } from '../../server/flags/absent.js';
import { flagName, flags } from '../../server/flags/flags.js';
import { hideCredentials } from '../../server/flags/hide-credentials.js';
import { preflight } from '../../server/preflight.js';
import { readConfig } from '../../server/project/config.js';
import { startServer } from '../../server/server.js';
import { testProject } from '../support/project.js';

const faultsOf = async (options) => (await startServer(options).catch((error) => error)).message.split('\n');

test('every file that a flag names is reported at once, before anything is written', async () => {
  const project = testProject();
  const written = ['dataDir', 'auditLogPath'];
  const files = Object.keys(flags).filter((option) => flags[option].isPath && !written.includes(option));
  const options = Object.fromEntries([...files, ...written].map((option) => [option, project.path(option)]));
  const faults = await faultsOf({ ...options, securePort: 'https', etcdServers: 'wrong' });
  for (const option of files)
    expect(
      faults.filter((line) => line.includes(`${flagName(option)} ${options[option]}:`)),
      option,
    ).toHaveLength(1);
  expect(written.filter((option) => existsSync(options[option]))).toEqual([]);
});

test("conflicts between flags and each admission plugin's config are reported together", async () => {
  const names = [
    'PodSecurity',
    'EventRateLimit',
    'ImagePolicyWebhook',
    'MutatingAdmissionWebhook',
    'ResourceQuota',
  ];
  const plugins = names.map((name) => ({ name, configuration: { wrong: true } }));
  const project = testProject({
    admission: JSON.stringify({
      apiVersion: 'apiserver.config.k8s.io/v1',
      kind: 'AdmissionConfiguration',
      plugins,
    }),
  });
  const faults = await faultsOf({
    admissionControlConfigFile: project.path('admission'),
    enableAdmissionPlugins: names.join(),
    authorizationMode: 'ABAC,Webhook',
    requestheaderAllowedNames: 'a',
    oidcClientId: 'a',
    auditLogPath: '-',
    maxRequestsInflight: 0,
    maxMutatingRequestsInflight: 0,
  });
  const expected = [...names, 'has ABAC', 'has Webhook', '--requestheader', '--oidc', 'audited', 'both be 0'];
  expect(faults).toHaveLength(expected.length);
  for (const part of expected) expect(faults).toContainEqual(expect.stringContaining(part));
});

test('a flag that is wrong in itself raises no false conflict', async () => {
  const authorizationPolicyFile = testProject({ policy: '' }).path('policy');
  expect(await faultsOf({ authorizationMode: 'ABAC,Nobody', authorizationPolicyFile })).toHaveLength(1);
});

test.each([
  [{ storageBackend: 'etcd2' }, /--storage-backend=etcd2 is retired: .*version 2/],
  [{ insecurePort: 8080 }, /--insecure-port is retired: .*Use --secure-port/],
  [{ cloudProvider: 'aws' }, /--cloud-provider is retired: .*cloud-controller-manager/],
  [{ enableLogsHandler: true }, /--enable-logs-handler is retired: .*\/logs/],
  [
    { watchCacheSizes: 'pods#0' },
    /--watch-cache-sizes is a flag of kube-apiserver that kindsmith does not have/,
  ],
])('%o is refused by name, as an option and in the config', async (options, reason) => {
  await expect(preflight(options)).rejects.toThrow(reason);
  expect(() => readConfig(testProject().root, { options })).toThrow(reason);
});

test('no flag of ours is listed as absent', () => {
  expect(Object.keys(flags).map(flagName).filter(whyAbsent)).toEqual([]);
});

test.each([
  ['https://me:p@ss/w,d@a:1,https://b:2/?token=x', 'https://***@a:1,https://b:2/?***'],
  ['me:secret@a:2379', '***@a:2379'],
  ['-----BEGIN EC PRIVATE KEY-----\nabc', '***'],
  ['/srv/me@work/tokens.csv', '/srv/me@work/tokens.csv'],
  ['email=me@example.com', 'email=me@example.com'],
])('%j is shown as %j', (value, shown) => expect(hideCredentials(value)).toBe(shown));

test('the TLS and HTTP/2 flags reach the listener, and an embedded server logs nothing', async () => {
  const logged = [];
  const logger = { info: (entry) => logged.push(entry), error: (entry) => logged.push(entry) };
  async function started(options) {
    const server = await startServer({ storageBackend: 'memory', securePort: 0, logger, ...options });
    onTestFinished(server.close);
    return server.url;
  }
  async function suiteOf(url) {
    const { hostname: host, port } = new URL(url);
    const socket = connect({ host, port, rejectUnauthorized: false, maxVersion: 'TLSv1.2' });
    await once(socket, 'secureConnect');
    const { standardName } = socket.getCipher();
    socket.destroy();
    return standardName;
  }
  const suite = 'TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256';
  const url = await started({ tlsCipherSuites: suite, http2MaxStreamsPerConnection: 7 });
  expect(await suiteOf(url)).toBe(suite);
  const session = connectHttp2(url, { rejectUnauthorized: false });
  expect((await once(session, 'remoteSettings'))[0].maxConcurrentStreams).toBe(7);
  session.destroy();
  await expect(suiteOf(await started({ tlsMinVersion: 'VersionTLS13' }))).rejects.toThrow('protocol version');
  expect(logged).toEqual([]);
});
