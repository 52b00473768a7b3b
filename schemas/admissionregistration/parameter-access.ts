// A policy can reveal its parameters in a message, so its author must be allowed to read them.
import { field, type Context, type FieldError } from 'kindsmith/hooks';
import type { ParamKind } from '../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import type { ResourceAttributes, User } from '../../runtime/access.js';
import { perform } from '../../runtime/client/call.js';
import { StatusError } from '../../runtime/errors/status-error.js';
import { rootPathOf } from '../../runtime/meta/types.js';
import { deepEqual } from '../../runtime/values/json.js';
import type { BindingSpec } from './policy-checks.js';

type Policy = { spec?: { paramKind?: ParamKind } };
type Binding = { spec?: BindingSpec };
type Resource = Pick<ResourceAttributes, 'group' | 'version' | 'plural'>;

/** What must be readable when it is not known what the parameters will be. */
const EVERYTHING: Resource = { group: '*', version: '*', plural: '*' };

async function read<T>({ client }: Context<unknown>, path: string): Promise<T | undefined> {
  try {
    return await perform<T>(client, { method: 'GET', path });
  } catch (error) {
    if (error instanceof StatusError) return undefined;
    throw error;
  }
}

async function resolve(
  { apiVersion = '', kind }: ParamKind,
  context: Context<unknown>,
): Promise<Resource | undefined> {
  const [version = '', group = ''] = apiVersion.split('/').reverse();
  const list = await read<{ resources?: { name: string; kind: string }[] }>(
    context,
    `/${rootPathOf({ group, version })}`,
  );
  const plural = list?.resources?.find((each) => each.kind === kind && !each.name.includes('/'))?.name;
  return plural ? { group, version, plural } : undefined;
}

async function may(
  { user, settings }: Context<unknown>,
  verb: string,
  resource: Resource,
  namespace: string,
  name: string,
) {
  const attributes = { user, verb, path: '', resource: { ...resource, subresource: '', namespace, name } };
  return (await settings.authorize(attributes)).decision === 'allow';
}

function describe({ name, uid = '', groups, extra = {} }: User): string {
  const extras = Object.entries(extra).map(([key, values]) => `${key}:[${values.join(' ')}]`);
  return `user &{${name} ${uid} [${groups.join(' ')}] map[${extras.sort().join(' ')}]}`;
}

/** For a policy that is otherwise valid. An update is checked only if it changes the kind. */
export async function checkParamKindAccess(
  { spec }: Policy,
  context: Context<Policy>,
): Promise<FieldError[]> {
  const paramKind = spec?.paramKind;
  if (!paramKind || deepEqual(paramKind, context.old?.spec?.paramKind)) return [];
  if (await may(context, 'get', (await resolve(paramKind, context)) ?? EVERYTHING, '*', '*')) return [];
  const what = `the referenced paramKind (kind=${paramKind.kind}, apiVersion=${paramKind.apiVersion})`;
  return [
    field.forbidden(
      'spec.paramKind',
      `${describe(context.user)} must have "get" permission on all objects of ${what}`,
    ),
  ];
}

/** For a binding that is otherwise valid. An update is checked only if it changes the policy or the reference. */
export async function checkParamRefAccess(
  { spec: { policyName, paramRef } = {} }: Binding,
  context: Context<Binding>,
  sort: 'validating' | 'mutating',
): Promise<FieldError[]> {
  const old = context.old?.spec;
  if (!paramRef || (policyName === old?.policyName && deepEqual(paramRef, old?.paramRef))) return [];
  const policy = await read<Policy>(
    context,
    `/apis/admissionregistration.k8s.io/v1/${sort}admissionpolicies/${policyName}`,
  );
  const paramKind = policy?.spec?.paramKind;
  const resource = paramKind && (await resolve(paramKind, context));
  const verb = paramRef.selector ? 'list' : 'get';
  if (await may(context, verb, resource ?? EVERYTHING, paramRef.namespace || '*', paramRef.name || '*'))
    return [];

  const lack = `${describe(context.user)} does not have "${verb}" permission`;
  const unknown = !policy
    ? `get policy ${policyName}`
    : paramKind && !resource && `resolve paramKind ${paramKind.apiVersion}/${paramKind.kind}`;
  const why = unknown
    ? `unable to ${unknown} to determine minimum required permissions and ${lack} for all groups, versions and resources`
    : `${lack} on the object referenced by paramRef`;
  return [field.forbidden('spec.paramRef', why)];
}
