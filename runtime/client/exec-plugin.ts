// The client.authentication.k8s.io protocol: a program prints the credentials.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { basename, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { printJson } from '../codecs/json.js';
import { errorReason } from '../errors/system-error.js';
import { isObject } from '../values/json.js';
import { Section } from './kubeconfig-section.js';

const API_VERSIONS = ['client.authentication.k8s.io/v1', 'client.authentication.k8s.io/v1beta1'];

function clusterInfo(cluster: Section) {
  const authority = cluster.pem('certificate-authority');
  return {
    server: cluster.text('server'),
    'tls-server-name': cluster.text('tls-server-name'),
    'insecure-skip-tls-verify': cluster.flag('insecure-skip-tls-verify') || undefined,
    'certificate-authority-data': authority && Buffer.from(authority).toString('base64'),
    config: cluster
      .sections('extensions')
      .find((entry) => entry.text('name') === 'client.authentication.k8s.io/exec')
      ?.value('extension'),
  };
}

async function outputOf(exec: Section, info: string, interactive: boolean): Promise<string> {
  const command = exec.text('command');
  if (!command) throw exec.error('"command" is missing');
  const added = exec.sections('env').map((entry) => [entry.text('name'), entry.text('value') ?? '']);
  const child = spawn(
    basename(command) === command ? command : resolve(exec.folder, command),
    exec.texts('args'),
    {
      env: { ...process.env, ...Object.fromEntries(added), KUBERNETES_EXEC_INFO: info },
      stdio: [interactive ? 'inherit' : 'ignore', 'pipe', 'inherit'],
    },
  );
  const [output, [code, signal]] = await Promise.all([text(child.stdout), once(child, 'close')]).catch(
    (error: NodeJS.ErrnoException) => {
      const why =
        error.code === 'ENOENT'
          ? `it is not installed. ${exec.text('installHint') ?? ''}`
          : errorReason(error);
      throw exec.error(`cannot run ${command}: ${why}`.trim());
    },
  );
  if (code !== 0) throw exec.error(`${command} ended with ${signal ?? `exit code ${code}`}`);
  return output;
}

function parsePrinted(exec: Section, output: string): Section {
  try {
    const value: unknown = JSON.parse(output);
    if (isObject(value)) return new Section(value, `${exec.place}: the plugin's output`, exec.folder);
  } catch {
    // The parser's own message would quote the output.
  }
  throw exec.error('the plugin did not print a JSON object');
}

export async function runExecPlugin(exec: Section, cluster: Section) {
  const apiVersion = exec.text('apiVersion') ?? '';
  if (!API_VERSIONS.includes(apiVersion))
    throw exec.error(`"apiVersion" must be ${API_VERSIONS.join(' or ')}`);
  const mode = exec.text('interactiveMode');
  const interactive = mode !== 'Never' && process.stdin.isTTY === true;
  if (mode === 'Always' && !interactive) throw exec.error('the plugin needs a terminal, and there is none');
  const spec = { interactive, cluster: exec.flag('provideClusterInfo') ? clusterInfo(cluster) : undefined };
  const info = printJson({ apiVersion, kind: 'ExecCredential', spec });

  const printed = parsePrinted(exec, await outputOf(exec, info, interactive));
  if (printed.text('apiVersion') !== apiVersion || printed.text('kind') !== 'ExecCredential')
    throw printed.error(`it must be an ExecCredential of ${apiVersion}`);
  const status = printed.section('status');
  const [token, cert, key] = ['token', 'clientCertificateData', 'clientKeyData'].map((name) =>
    status.text(name),
  );
  if (!token && !cert) throw status.error('there is neither a token nor a client certificate');
  const expiry = status.text('expirationTimestamp');
  const expires = expiry ? Date.parse(expiry) : Infinity;
  if (Number.isNaN(expires)) throw status.error('"expirationTimestamp" must be an RFC 3339 time');
  return { token, cert, key, expires };
}
