import { nodeMode } from '../../plugins/authorization/node/node.js';
import { escalationGuard } from '../../plugins/authorization/rbac/escalation.js';
import { rbac } from '../../plugins/authorization/rbac/rbac.js';
import { storedPolicy } from '../../plugins/authorization/rbac/stored-policy.js';
import { alwaysAllow, alwaysDeny, union, type Mode } from '../../plugins/authorization/union.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Ingredients } from '../assembly/ingredients.js';
import { abacOf, webhookOf } from './authorization-files.js';
import type { ModeName } from './authorization-modes.js';

const MODES: Record<Exclude<ModeName, 'RBAC'>, (ingredients: Ingredients) => Mode> = {
  Node: ({ storage }) => nodeMode(storage),
  ABAC: abacOf,
  Webhook: webhookOf,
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
      name === 'RBAC'
        ? rbac(policy.current, schemeOf, ingredients.harness?.hasRoles())
        : MODES[name](ingredients),
    ),
  );
  return {
    authorize,
    rulesFor,
    plugins: [policy.plugin, ...plugins],
    guard: escalationGuard(policy.current, authorize),
  };
}
