import type { Attributes, Authorizer, User } from '../access.js';
import type { StatusError } from '../errors/status-error.js';
import { refusal } from '../filters/authorization.js';
import { modesFor, type Mode, type Part } from './modes.js';

interface Impersonation {
  readonly user: User;
  /** The verb that allowed it, unless that is the unconstrained `impersonate`. */
  readonly constraint?: string;
}

const MAX_CALLERS = 10_000;

/** With this many groups or extras, one question about all of them comes first. */
const MANY = 4;
const WILDCARDS: readonly Part[] = [
  { plural: 'groups', name: '*' },
  { plural: 'userextras', subresource: '*', name: '*' },
];

const verbOf = ({ constraint }: Mode) => (constraint ? `impersonate:${constraint}` : 'impersonate');

function userIn({ groups }: Mode, wanted: User): User {
  const implied = wanted.name === 'system:anonymous' ? 'system:unauthenticated' : 'system:authenticated';
  const isSettled = groups.includes(implied) || groups.includes('system:unauthenticated');
  return { ...wanted, groups: isSettled ? groups : [...groups, implied] };
}

async function refusalOf(
  mode: Mode,
  request: Attributes,
  authorize: Authorizer,
): Promise<StatusError | undefined> {
  const user = mode.caller ?? request.user;
  const rightTo = ({ group = '', plural, subresource = '', namespace = '', name }: Part): Attributes => ({
    user,
    verb: verbOf(mode),
    path: '',
    resource: { group, version: 'v1', plural, subresource, namespace, name },
  });
  let { parts } = mode;
  if (mode.constraint) {
    const action = { ...request, user, verb: `impersonate-on:${mode.constraint}:${request.verb}` };
    const verdict = await authorize(action);
    if (verdict.decision !== 'allow') return refusal(action, verdict);
    for (const wildcard of WILDCARDS) {
      const covered = new Set(parts.filter(({ plural, ban }) => plural === wildcard.plural && !ban));
      const [first] = covered;
      if (covered.size >= MANY && (await authorize(rightTo({ ...first, ...wildcard }))).decision === 'allow')
        parts = parts.filter((part) => !covered.has(part));
    }
  }
  for (const part of parts) {
    const right = rightTo(part);
    const verdict = part.ban ? { decision: 'deny' as const, reason: part.ban } : await authorize(right);
    if (verdict.decision !== 'allow') return refusal(right, verdict);
  }
  return undefined;
}

/**
 * Tries each mode that fits, starting with the one that last worked for the caller, and throws the first
 * refusal if none allows it. Only that order is remembered, so a revoked right holds at once.
 */
export function impersonator(
  authorize: Authorizer,
): (request: Attributes, wanted: User) => Promise<Impersonation> {
  const lastVerbs = new Map<string, string>();

  function remember(caller: string, verb: string) {
    lastVerbs.delete(caller);
    lastVerbs.set(caller, verb);
    const [oldest = ''] = lastVerbs.keys();
    if (lastVerbs.size > MAX_CALLERS) lastVerbs.delete(oldest);
  }

  return async (request, wanted) => {
    const last = lastVerbs.get(request.user.name);
    const rank = (mode: Mode) => (verbOf(mode) === last ? 0 : 1);
    let firstRefusal: StatusError | undefined;
    for (const mode of modesFor(request.user, wanted).sort((a, b) => rank(a) - rank(b))) {
      const refused = await refusalOf(mode, request, authorize);
      firstRefusal ??= refused;
      if (refused) continue;
      if (verbOf(mode) !== last) remember(request.user.name, verbOf(mode));
      return { user: userIn(mode, wanted), constraint: mode.constraint && verbOf(mode) };
    }
    throw firstRefusal;
  };
}
