import { privilegedOrPublic } from '../../plugins/authorization/privileged.js';
import { alwaysAllow, alwaysDeny, union, type Mode } from '../../plugins/authorization/union.js';
import type { Ingredients } from '../assemble.js';
import type { ModeName } from './authorization-modes.js';

const undecided: Mode = { authorize: () => ({ decision: 'none' }) };

const MODES: Record<ModeName, (ingredients: Ingredients) => Mode> = {
  Node: () => undecided,
  ABAC: () => undecided,
  Webhook: () => undecided,
  AlwaysAllow: () => alwaysAllow,
  AlwaysDeny: () => alwaysDeny,
  RBAC: () => ({ authorize: privilegedOrPublic }),
};

/** The authorizers of `--authorization-mode`, as one. */
export function authorizationOf(ingredients: Ingredients): Required<Mode> {
  return union(ingredients.authorizationMode.map((name) => MODES[name](ingredients)));
}
