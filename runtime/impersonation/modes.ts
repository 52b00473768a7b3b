// Which rights let one user act as another.
import {
  PRIVILEGED_GROUP,
  type Attributes,
  type Authorizer,
  type ResourceAttributes,
  type User,
} from '../access.js';
import { refusal } from '../filters/authorization.js';
import { dnsLabel, dnsSubdomain } from '../meta/names.js';

const AUTHENTICATION = 'authentication.k8s.io';
const NODE_NAME = 'authentication.kubernetes.io/node-name';
const NODE_PREFIX = 'system:node:';

export interface Impersonation {
  readonly user: User;
  /** The verb that allowed it, unless that is the unconstrained `impersonate`. */
  readonly constraint?: string;
}

/** A part of an identity, as the resource that stands for it before an authorizer. */
type Part = Pick<ResourceAttributes, 'plural' | 'name'> & Partial<ResourceAttributes>;

interface Mode {
  readonly name: string;
  readonly parts: readonly Part[];
  readonly groups: readonly string[];
}

function accountOf(user: string): { namespace: string; name: string } | undefined {
  const [, namespace = '', name = ''] = /^system:serviceaccount:([^:]+):([^:]+)$/.exec(user) ?? [];
  return dnsLabel(namespace).length + dnsSubdomain(name).length === 0 ? { namespace, name } : undefined;
}

function nodeOf(user: string): string | undefined {
  const name = user.slice(NODE_PREFIX.length);
  return user.startsWith(NODE_PREFIX) && dnsSubdomain(name).length === 0 ? name : undefined;
}

function unconstrained({ name, uid, groups, extra = {} }: User): Omit<Mode, 'name'> {
  const account = accountOf(name);
  const parts: Part[] = [
    account ? { plural: 'serviceaccounts', ...account } : { plural: 'users', name },
    ...(uid ? [{ group: AUTHENTICATION, plural: 'uids', name: uid }] : []),
    ...groups.map((group) => ({ plural: 'groups', name: group })),
    ...Object.entries(extra).flatMap(([subresource, values]) =>
      values.map((value) => ({ group: AUTHENTICATION, plural: 'userextras', subresource, name: value })),
    ),
  ];
  if (!account || groups.length > 0) return { parts, groups };
  return { parts, groups: ['system:serviceaccounts', `system:serviceaccounts:${account.namespace}`] };
}

function isDomainPrefixed(key: string): boolean {
  const [, domain = ''] = /^([^/]+)\/[-a-z0-9/._~%!$&'()*+,;=:]+$/.exec(key) ?? [];
  return dnsSubdomain(domain).length === 0;
}

/** The constrained modes that fit an identity, the narrowest first. */
function constrainedModes(caller: User, wanted: User): Mode[] {
  const plain = unconstrained(wanted);
  const isNameAlone = plain.parts.length === 1;
  if (accountOf(wanted.name)) return isNameAlone ? [{ name: 'serviceaccount', ...plain }] : [];
  const node = nodeOf(wanted.name);
  if (node) {
    if (!isNameAlone) return [];
    const mode = (name: string, of: string) => ({
      name,
      parts: [{ plural: 'nodes', name: of }],
      groups: ['system:nodes'],
    });
    const hosts = caller.extra?.[NODE_NAME];
    const runsThere = accountOf(caller.name) && hosts?.length === 1 && hosts[0] === node;
    return [...(runsThere ? [mode('associated-node', '*')] : []), mode('arbitrary-node', node)];
  }
  const fits =
    wanted.groups.every((group) => group && group !== PRIVILEGED_GROUP) &&
    Object.entries(wanted.extra ?? {}).every(
      ([key, values]) => isDomainPrefixed(key) && values.every(Boolean),
    );
  return fits ? [{ name: 'user-info', ...plain }] : [];
}

function withGroups(wanted: User, groups: readonly string[]): User {
  const implied = wanted.name === 'system:anonymous' ? 'system:unauthenticated' : 'system:authenticated';
  const isSettled = groups.includes(implied) || groups.includes('system:unauthenticated');
  return { ...wanted, groups: isSettled ? groups : [...groups, implied] };
}

const rightTo = (user: User, verb: string, part: Part): Attributes => ({
  user,
  verb,
  path: '',
  resource: { group: '', version: 'v1', subresource: '', namespace: '', ...part },
});

async function firstRefused(authorize: Authorizer, rights: readonly Attributes[]) {
  for (const right of rights) {
    const verdict = await authorize(right);
    if (verdict.decision !== 'allow') return { right, verdict };
  }
  return undefined;
}

/** Tries each constrained mode, and then the verb `impersonate`, whose refusal is the one that is thrown. */
export async function impersonate(
  authorize: Authorizer,
  request: Attributes,
  wanted: User,
): Promise<Impersonation> {
  const caller = request.user;
  for (const { name, parts, groups } of constrainedModes(caller, wanted)) {
    const constraint = `impersonate:${name}`;
    const refused = await firstRefused(authorize, [
      { ...request, verb: `impersonate-on:${name}:${request.verb}` },
      ...parts.map((part) => rightTo(caller, constraint, { ...part, group: AUTHENTICATION })),
    ]);
    if (!refused) return { user: withGroups(wanted, groups), constraint };
  }
  const { parts, groups } = unconstrained(wanted);
  const refused = await firstRefused(
    authorize,
    parts.map((part) => rightTo(caller, 'impersonate', part)),
  );
  if (refused) throw refusal(refused.right, refused.verdict);
  return { user: withGroups(wanted, groups) };
}
