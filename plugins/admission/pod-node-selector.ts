import type { AdmissionPlugin, AdmissionRequest } from '../../runtime/admission.js';
import { forbidden, StatusError } from '../../runtime/errors/status-error.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { labelValue, qualifiedName } from '../../runtime/meta/names.js';
import { getOwn, isObject } from '../../runtime/values/json.js';
import { configNodeOf } from './config-node.js';
import type { AdmissionContext, PluginConfig } from './plugin.js';
import { namespaceAnnotations, writtenSpec } from './pod-write.js';

type Labels = ReadonlyMap<string, string>;

const ANNOTATION = 'scheduler.alpha.kubernetes.io/node-selector';
const SECTION = 'podNodeSelectorPluginConfig';
const CLUSTER_DEFAULT = 'clusterDefaultNodeSelector';

/** Reads `a=b,c=d`. */
function parseLabels(text: string, failure: (why: string) => Error): Labels {
  const pairs = text ? text.split(',') : [];
  return new Map(
    pairs.map((pair) => {
      const parts = pair.split('=');
      const [key = '', value = ''] = parts.map((part) => part.trim());
      if (parts.length !== 2) throw failure(`invalid selector: [${parts.join(' ')}]`);
      const complaints = [...qualifiedName(key), ...labelValue(value)];
      if (complaints.length > 0) throw failure(`invalid selector: ${pair}: ${complaints.join('; ')}`);
      return [key, value];
    }),
  );
}

/** The cluster's default, and the whitelist of each namespace that has one. */
function selectorsOf(config: PluginConfig | undefined): Map<string, Labels> {
  const section = configNodeOf(config, [SECTION]).raw(SECTION) ?? {};
  if (!isObject(section)) throw new UserError(`${SECTION}: must be a map`);
  return new Map(
    Object.entries(section).map(([name, value]) => {
      const failure = (why: string) => new UserError(`${SECTION}.${name}: ${why}`);
      const text = value ?? '';
      if (typeof text !== 'string') throw failure('must be a string');
      return [name, parseLabels(text, failure)];
    }),
  );
}

/** Confines the pods of a namespace to the nodes that its selector names. */
export default function podNodeSelector({ scheme, config }: AdmissionContext): AdmissionPlugin {
  const selectors = selectorsOf(config);

  async function imposedOn(namespace: string): Promise<Labels> {
    const text = getOwn(await namespaceAnnotations(scheme, namespace), ANNOTATION);
    if (text === undefined) return selectors.get(CLUSTER_DEFAULT) ?? new Map();
    return parseLabels(text, (why) => new StatusError('', why, undefined, { code: 500 }));
  }

  async function admit(request: AdmissionRequest, merges: boolean): Promise<void> {
    const spec = request.operation === 'CREATE' && writtenSpec(request);
    if (!spec) return;
    const refusal = (why: string) =>
      forbidden(request.resource, request.name, `pod node label selector ${why}`);
    const imposed = await imposedOn(request.namespace);
    const own = Object.entries(spec.nodeSelector ?? {});
    if (own.some(([key, value]) => (imposed.get(key) ?? value) !== value))
      throw refusal('conflicts with its namespace node label selector');
    if (merges && imposed.size > 0) spec.nodeSelector = Object.fromEntries([...imposed, ...own]);
    const whitelist = selectors.get(request.namespace);
    if (
      whitelist?.size &&
      Object.entries(spec.nodeSelector ?? {}).some(([key, value]) => whitelist.get(key) !== value)
    )
      throw refusal('labels conflict with its namespace whitelist');
  }

  return { mutate: (request) => admit(request, true), validate: (request) => admit(request, false) };
}

export const checkConfig = selectorsOf;
