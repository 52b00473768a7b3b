import { escalationGuard } from '../../plugins/authorization/rbac/escalation.js';
import { rbac } from '../../plugins/authorization/rbac/rbac.js';
import { storedPolicy } from '../../plugins/authorization/rbac/stored-policy.js';
import { alwaysAllow, alwaysDeny, union, type Mode } from '../../plugins/authorization/union.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Ingredients } from '../assemble.js';
import type { ModeName } from './authorization-modes.js';

const undecided: Mode = { authorize: () => ({ decision: 'none' }) };

const MODES: Record<Exclude<ModeName, 'RBAC'>, (ingredients: Ingredients) => Mode> = {
  Node: () => undecided,
  ABAC: () => undecided,
  Webhook: () => undecided,
  AlwaysAllow: () => alwaysAllow,
  AlwaysDeny: () => alwaysDeny,
};

/**
 * The authorizers of `--authorization-mode`, as one. `schemeOf` is first called once the server is whole.
 * Roles are guarded against escalation in any mode, as they may come to count after a restart.
 */
export function authorizationOf(ingredients: Ingredients, schemeOf: () => Scheme) {
  const policy = storedPolicy(schemeOf);
  const { authorize, rulesFor, plugins } = union(
    ingredients.authorizationMode.map((name) =>
      name === 'RBAC' ? rbac(policy.current, schemeOf) : MODES[name](ingredients),
    ),
  );
  return {
    authorize,
    rulesFor,
    plugins: [policy.plugin, ...plugins],
    guard: escalationGuard(policy.current, authorize),
  };
}
