// Finds and merges kubeconfigs. No error here quotes a value that could be a secret.
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { decodeText } from '../codecs/text.js';
import { UserError } from '../errors/user-error.js';
import { isObject, type Json } from '../values/json.js';
import { quote } from '../values/quote.js';
import { readNamedFile, Section } from './kubeconfig-section.js';

/** What one context says. */
export interface Context {
  readonly cluster: Section;
  readonly user: Section;
  readonly namespace: string;
}

const SERVICE_ACCOUNT = '/var/run/secrets/kubernetes.io/serviceaccount';

async function parse(text: string, source: string, folder: string): Promise<Section> {
  const { parseYaml } = await import('../codecs/yaml.js');
  let value: Json;
  try {
    value = parseYaml(text.replace(/^\uFEFF/, '')) ?? {};
  } catch (error) {
    // The parser's own message may quote the text.
    const line = /\bline \d+/.exec(String(error))?.[0];
    throw new UserError(`${source} is not valid YAML${line ? `: see ${line}` : ''}`);
  }
  if (!isObject(value)) throw new UserError(`${source} must be a map, with clusters, users and contexts`);
  return new Section(value, source, folder);
}

function load(path: string): Promise<Section> {
  const decoded = decodeText(readNamedFile(path, 'the kubeconfig'));
  if ('fault' in decoded) throw new UserError(`kubeconfig ${path}: line ${decoded.line}: ${decoded.fault}`);
  return parse(decoded.text, `kubeconfig ${path}`, dirname(resolve(path)));
}

/** The first file to give a name wins. */
function entriesOf(files: readonly Section[], what: 'cluster' | 'context' | 'user'): Map<string, Section> {
  const entries = new Map<string, Section>();
  for (const file of files) {
    for (const entry of file.sections(`${what}s`)) {
      const name = entry.text('name') ?? '';
      if (!entries.has(name)) entries.set(name, entry.section(what, `${file.place}: ${what} ${quote(name)}`));
    }
  }
  return entries;
}

function contextIn(files: readonly Section[], asked: string | undefined): Context {
  const source = files.map(({ place }) => place).join(', ');
  function named(what: 'cluster' | 'context' | 'user', name: string): Section {
    const entries = entriesOf(files, what);
    const entry = entries.get(name);
    if (entry) return entry;
    const known = [...entries.keys()].map((key) => quote(key)).join(', ') || 'none';
    throw new UserError(`${source} has no ${what} ${quote(name)}; it has ${known}`);
  }
  const name = asked ?? files.map((file) => file.text('current-context')).find(Boolean);
  if (name === undefined) throw new UserError(`${source} has no current-context; set one, or name a context`);
  const context = named('context', name);
  const user = context.text('user');
  return {
    cluster: named('cluster', context.text('cluster') ?? ''),
    user: user ? named('user', user) : new Section({}, source, '.'),
    namespace: context.text('namespace') ?? 'default',
  };
}

function podContext(): Context | undefined {
  const { KUBERNETES_SERVICE_HOST: host, KUBERNETES_SERVICE_PORT: port } = process.env;
  if (!host || !port) return undefined;
  const server = `https://${host.includes(':') ? `[${host}]` : host}:${port}`;
  const place = "the pod's service account";
  const namespace = join(SERVICE_ACCOUNT, 'namespace');
  return {
    cluster: new Section({ server, 'certificate-authority': 'ca.crt' }, place, SERVICE_ACCOUNT),
    user: new Section({ tokenFile: 'token' }, place, SERVICE_ACCOUNT),
    namespace: (existsSync(namespace) && readFileSync(namespace, 'utf8').trim()) || 'default',
  };
}

/** `kubeconfig` is a path or the text itself. Without it, this looks where kubectl does. */
export async function findContext(kubeconfig?: string, context?: string): Promise<Context> {
  if (kubeconfig === '') throw new UserError('"kubeconfig" is empty; give a path or text, or leave it out');
  if (kubeconfig !== undefined) {
    const isText = /\n|^\s*\{|:\s/.test(kubeconfig) && !existsSync(kubeconfig);
    const file = isText ? parse(kubeconfig, 'the kubeconfig', resolve('.')) : load(kubeconfig);
    return contextIn([await file], context);
  }
  const listed = process.env.KUBECONFIG?.split(delimiter).filter(Boolean) ?? [];
  const paths = listed.length > 0 ? listed : [join(homedir(), '.kube', 'config')];
  const files = await Promise.all(paths.filter((path) => existsSync(path)).map(load));
  if (files.length > 0) return contextIn(files, context);
  const ofPod = listed.length === 0 && context === undefined && podContext();
  if (ofPod) return ofPod;
  throw new UserError(
    `there is no kubeconfig at ${paths.join(' or ')}; name one in KUBECONFIG or the kubeconfig option`,
  );
}

/** The users of a file by name, and that of its current context. The file needs no cluster. */
export async function findUsers(path: string): Promise<{ users: Map<string, Section>; current?: Section }> {
  const file = await load(path);
  const users = entriesOf([file], 'user');
  const context = entriesOf([file], 'context').get(file.text('current-context') ?? '');
  return { users, current: context && users.get(context.text('user') ?? '') };
}
