// The CEL expressions of an AuthenticationConfiguration. Each function throws if its source does not compile.
import type { User } from '../../../runtime/access.js';
import { compile } from '../../../runtime/cel/compile.js';
import { Failure } from '../../../runtime/cel/errors.js';
import { standardFunctions } from '../../../runtime/cel/library/index.js';
import { CostExceeded, Meter } from '../../../runtime/cel/meter.js';
import {
  BOOL,
  DYN,
  isDynamic,
  listOf,
  mapOf,
  objectType,
  STRING,
  type Type,
} from '../../../runtime/cel/types.js';
import { BuiltMap, List, type Value } from '../../../runtime/cel/values.js';
import { getOwn } from '../../../runtime/values/json.js';
import { TokenFault, type FromClaims } from './claims.js';

const USER_FIELDS = {
  username: STRING,
  uid: STRING,
  groups: listOf(STRING),
  extra: mapOf(STRING, listOf(STRING)),
};
const USER = { user: objectType('kubernetes.UserInfo', (field) => getOwn(USER_FIELDS, field)) };
const CLAIMS = { claims: mapOf(STRING, DYN) };

/** Every number is a double, as it is in Kubernetes' claims. */
function valueOf(json: unknown): Value {
  if (Array.isArray(json)) return List.of(json.map(valueOf));
  if (typeof json === 'string' || typeof json === 'number' || typeof json === 'boolean') return json;
  return json ? new BuiltMap(Object.entries(json).map(([key, member]) => [key, valueOf(member)])) : null;
}

/** `role` names the expression in the fault of a token. */
function evaluator(source: string, variables: Record<string, Type>, role: string, expected?: Type) {
  const { type, evaluate } = compile(source, { functions: standardFunctions(), variables });
  if (expected && type.name !== expected.name && !isDynamic(type))
    throw new Error(`must evaluate to ${expected.name}`);
  return (input: object): Value => {
    try {
      return evaluate([valueOf(input)], new Meter());
    } catch (error) {
      if (!(error instanceof Failure || error instanceof CostExceeded)) throw error;
      throw new TokenFault(`error evaluating ${role} expression: ${error.message}`);
    }
  };
}

function rule(source: string, message: string, variables: Record<string, Type>, role: string) {
  const evaluate = evaluator(source, variables, role, BOOL);
  return (input: object): void => {
    if (evaluate(input) === true) return;
    throw new TokenFault(
      `error evaluating ${role} expression: validation expression '${source}' failed: ${message}`,
    );
  };
}

export const claimRule = (source: string, message: string): FromClaims<void> =>
  rule(source, message, CLAIMS, 'claim validation');

export function userRule(source: string, message: string): (user: User) => void {
  const check = rule(source, message, USER, 'user info validation');
  return ({ name, uid = '', groups, extra = {} }) => check({ username: name, uid, groups, extra });
}

export function textExpression(source: string, role: 'username' | 'uid'): FromClaims<string> {
  const evaluate = evaluator(source, CLAIMS, `${role} claim`, STRING);
  return (claims) => {
    const value = evaluate(claims);
    if (typeof value !== 'string')
      throw new TokenFault(`error evaluating ${role} claim expression: expression must return a string`);
    if (!value && role === 'username')
      throw new TokenFault('empty username via CEL expression is not allowed');
    return value;
  };
}

/** Null and empty strings are left out. */
export function textsExpression(source: string, role: 'group' | 'extra'): FromClaims<string[]> {
  const evaluate = evaluator(source, CLAIMS, `${role} claim`);
  return (claims) => {
    const value = evaluate(claims) ?? '';
    return (value instanceof List ? value.toArray() : [value]).flatMap((item) => {
      if (typeof item === 'string') return item || [];
      throw new TokenFault(
        `error evaluating ${role} claim expression: expression must return a string or a list of strings`,
      );
    });
  };
}
