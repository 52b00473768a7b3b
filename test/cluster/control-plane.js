// An API server, with the real controller manager and scheduler as its clients. Neither opens a port.
import { generateKeyPairSync } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readKubeconfig } from '../support/client.js';
import { cli, launch, succeed } from '../support/commands.js';
import { referencePrograms, shared } from '../support/needs.js';

const NEW_CERTIFICATE = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes'.split(' ');

/** Writes NAME.crt and NAME.key. */
const certify = (folder, name, subject, ...flags) =>
  succeed(
    'openssl',
    [
      ...NEW_CERTIFICATE,
      '-subj',
      `/CN=${subject}`,
      '-keyout',
      `${name}.key`,
      '-out',
      `${name}.crt`,
      ...flags,
    ],
    { cwd: folder },
  );

const commonFlags = (folder) => [
  `--client-ca-file=${join(folder, 'clients.crt')}`,
  '--enable-admission-plugins=NodeRestriction',
];

/** Each of these starts a server that leaves `kubeconfig` and `service-account.key` in the folder. */
export const reference = (folder) => ({
  args: [join(shared, 'reference/start.mjs'), referencePrograms, folder, '--bare', ...commonFlags(folder)],
  readyText: 'KUBECONFIG=',
});

export const kindsmith = (controllers) => (folder) => {
  const key = join(folder, 'service-account.key');
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  writeFileSync(key, privateKey.export({ type: 'pkcs8', format: 'pem' }), { mode: 0o600 });
  return {
    args: [
      ...[cli, 'serve', '--kubernetes', '--secure-port=0', `--data-dir=${folder}`],
      ...[`--controllers=${controllers}`, `--service-account-signing-key-file=${key}`],
      ...commonFlags(folder),
    ],
    readyText: 'kubectl ',
  };
};

/** Starts a program as the user that Kubernetes' default roles know it by. */
async function startComponent(folder, name, ...flags) {
  const file = (extension) => join(folder, `${name}.${extension}`);
  await certify(folder, name, `system:${name}`, '-CA', 'clients.crt', '-CAkey', 'clients.key');
  const { url } = readKubeconfig(readFileSync(join(folder, 'kubeconfig'), 'utf8'));
  const kubeconfig = {
    apiVersion: 'v1',
    kind: 'Config',
    clusters: [{ name, cluster: { server: url, 'certificate-authority': join(folder, 'server.crt') } }],
    users: [{ name, user: { 'client-certificate': file('crt'), 'client-key': file('key') } }],
    contexts: [{ name, context: { cluster: name, user: name } }],
    'current-context': name,
  };
  writeFileSync(file('kubeconfig'), JSON.stringify(kubeconfig));
  const common = [`--kubeconfig=${file('kubeconfig')}`, '--secure-port=0', '--leader-elect=true'];
  return launch(join(referencePrograms, name), [...common, ...flags]);
}

/** Starts the three programs, and puts each in `programs` at once, so that the caller can always stop it. */
export async function startControlPlane(folder, server, programs) {
  await certify(folder, 'clients', 'clients');
  const { args, readyText } = server(folder);
  programs.set('server', launch(process.execPath, args, { cwd: folder }));
  await programs.get('server').printed(readyText);
  const { ca } = readKubeconfig(readFileSync(join(folder, 'kubeconfig'), 'utf8'));
  writeFileSync(join(folder, 'server.crt'), ca);

  const components = {
    'kube-controller-manager': [
      '--use-service-account-credentials',
      `--service-account-private-key-file=${join(folder, 'service-account.key')}`,
      `--root-ca-file=${join(folder, 'server.crt')}`,
      `--cluster-signing-cert-file=${join(folder, 'clients.crt')}`,
      `--cluster-signing-key-file=${join(folder, 'clients.key')}`,
      // It makes this folder, by default under /usr.
      `--flex-volume-plugin-dir=${join(folder, 'volume-plugins')}`,
    ],
    'kube-scheduler': [],
  };
  for (const [name, flags] of Object.entries(components))
    programs.set(name, await startComponent(folder, name, ...flags));
}
