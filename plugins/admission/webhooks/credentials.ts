// What the server shows to admission webhooks, from a WebhookAdmissionConfiguration.
import { isAbsolute } from 'node:path';
import type { WebhookClientConfig } from '../../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import { credentialsOf, type Credentials } from '../../../runtime/client/credentials.js';
import { findUsers } from '../../../runtime/client/kubeconfig.js';
import { Section } from '../../../runtime/client/kubeconfig-section.js';
import { UserError } from '../../../runtime/errors/user-error.js';
import { isObject } from '../../../runtime/values/json.js';
import { cached } from '../../../runtime/values/lazy.js';
import type { PluginConfig } from '../plugin.js';

export type FindCredentials = (config: WebhookClientConfig) => Promise<Credentials> | undefined;

const TYPES = [
  'apiserver.config.k8s.io/v1 WebhookAdmissionConfiguration',
  'apiserver.config.k8s.io/v1alpha1 WebhookAdmission',
];

function addressOf({ url = '', service }: WebhookClientConfig): [host: string, port: number] {
  if (service) return [`${service.name}.${service.namespace}.svc`, service.port ?? 443];
  const { hostname, port } = new URL(url);
  return [hostname, Number(port || 443)];
}

/** The names of the users that fit a webhook, the best first: `a.b.c`, `*.b.c`, `*.c`, `*`. */
function userNamesFor(config: WebhookClientConfig): string[] {
  const [host, port] = addressOf(config);
  const labels = host.split('.');
  const hosts = labels.map((_, index) => (index ? ['*', ...labels.slice(index)].join('.') : host));
  return [...hosts.map((each) => `${each}:${port}`), ...(port === 443 ? hosts : []), '*'];
}

export async function readCredentials({ value, folder }: PluginConfig): Promise<FindCredentials | undefined> {
  if (!isObject(value) || !TYPES.includes(`${value.apiVersion} ${value.kind}`))
    throw new UserError('its config must be a WebhookAdmissionConfiguration of apiserver.config.k8s.io/v1');
  const settings = new Section(value, 'WebhookAdmissionConfiguration', folder);
  const unknown = settings.keys().find((key) => !['apiVersion', 'kind', 'kubeConfigFile'].includes(key));
  if (unknown) throw settings.error(`unknown field ${JSON.stringify(unknown)}`);
  const file = settings.text('kubeConfigFile');
  if (!file) return undefined;
  if (!isAbsolute(file)) throw settings.error('"kubeConfigFile" must be an absolute file path');

  const { users, current } = await findUsers(file);
  const cluster = new Section({}, file, folder);
  const sources = new Map<Section, () => Promise<Credentials>>();
  return (config) => {
    const named = userNamesFor(config).map((name) => users.get(name));
    const user = named.find(Boolean) ?? current;
    return user && cached(sources, user, () => credentialsOf({ user, cluster, namespace: '' }))();
  };
}
