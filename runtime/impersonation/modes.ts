// The ways in which one user may act as another, and the rights that each needs.
import { PRIVILEGED_GROUP, type ResourceAttributes, type User } from '../access.js';
import { dnsLabel, dnsSubdomain, domainPrefixedPath } from '../meta/names.js';
import { quote } from '../values/quote.js';

const AUTHENTICATION = 'authentication.k8s.io';
const NODE_NAME = 'authentication.kubernetes.io/node-name';
const NODE_KEYS = 'authentication.kubernetes.io/associated-node-keys';
const NODE_PREFIX = 'system:node:';

/** A part of an identity, as the resource that stands for it before an authorizer. */
export interface Part extends Partial<ResourceAttributes> {
  readonly plural: string;
  readonly name: string;
  /** Why no right allows it. */
  readonly ban?: string;
}

export interface Mode {
  /** Absent for the verb `impersonate`, which allows every action. */
  readonly constraint?: 'associated-node' | 'arbitrary-node' | 'serviceaccount' | 'user-info';
  /** The caller as authorizers see it, if that differs. */
  readonly caller?: User;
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

function unconstrained({ name, uid, groups, extra = {} }: User): Mode {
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

function groupBan(group: string): string | undefined {
  if (group && group !== PRIVILEGED_GROUP) return undefined;
  return `impersonating the ${group || 'empty string'} group is not allowed`;
}

function extraBan(key: string, value: string): string | undefined {
  const complaint = domainPrefixedPath(key)[0];
  if (complaint)
    return `impersonating an invalid key in extra is not allowed: extra.key: Invalid value: ${quote(key)}: ${complaint}`;
  return value ? undefined : 'impersonating the empty string value in extra is not allowed';
}

function withBan(part: Part): Part {
  const { plural, subresource = '', name } = part;
  if (plural === 'groups') return { ...part, ban: groupBan(name) };
  const ban = plural === 'userextras' && extraBan(subresource, name);
  return ban ? { plural, name: '', ban } : part;
}

function nodeModes(caller: User, node: string): Mode[] {
  const groups = ['system:nodes'];
  const arbitrary: Mode = { constraint: 'arbitrary-node', parts: [{ plural: 'nodes', name: node }], groups };
  const hosts = caller.extra?.[NODE_NAME];
  if (!accountOf(caller.name) || hosts?.length !== 1 || hosts[0] !== node) return [arbitrary];
  // The questions are the same on every node, so that a webhook's verdict can serve them all.
  const anywhere = { ...caller, extra: { [NODE_KEYS]: Object.keys(caller.extra ?? {}).sort() } };
  const parts = [{ plural: 'nodes', name: '*' }];
  return [{ constraint: 'associated-node', caller: anywhere, parts, groups }, arbitrary];
}

function constrainedModes(caller: User, wanted: User, { parts, groups }: Mode): Mode[] {
  const isNameAlone = parts.length === 1;
  if (accountOf(wanted.name)) return isNameAlone ? [{ constraint: 'serviceaccount', parts, groups }] : [];
  const node = nodeOf(wanted.name);
  if (node) return isNameAlone ? nodeModes(caller, node) : [];
  return [{ constraint: 'user-info', parts: parts.map(withBan), groups }];
}

/** The modes that fit an identity, the narrowest first. */
export function modesFor(caller: User, wanted: User): Mode[] {
  const plain = unconstrained(wanted);
  const constrained = constrainedModes(caller, wanted, plain).map((mode) => ({
    ...mode,
    parts: mode.parts.map((part) => ({ ...part, group: AUTHENTICATION })),
  }));
  return [...constrained, plain];
}
