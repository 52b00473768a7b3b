import type { Expression, Macro, Node } from './syntax.js';

/** By name and number of arguments: the macro, and how many of the arguments are variables. */
const MACROS: ReadonlyMap<string, readonly [Macro, number]> = new Map([
  ['all/2', ['all', 1]],
  ['all/3', ['all', 2]],
  ['exists/2', ['exists', 1]],
  ['exists/3', ['exists', 2]],
  ['exists_one/2', ['existsOne', 1]],
  ['exists_one/3', ['existsOne', 2]],
  ['existsOne/3', ['existsOne', 2]],
  ['filter/2', ['filter', 1]],
  ['map/2', ['map', 1]],
  ['map/3', ['map', 1]],
  ['transformList/3', ['map', 2]],
  ['transformList/4', ['map', 2]],
  ['transformMap/3', ['transformMap', 2]],
  ['transformMap/4', ['transformMap', 2]],
  ['transformMapEntry/3', ['transformMapEntry', 2]],
  ['transformMapEntry/4', ['transformMapEntry', 2]],
  ['sortBy/2', ['sortBy', 1]],
  ['optMap/2', ['optMap', 1]],
  ['optFlatMap/2', ['optFlatMap', 1]],
]);

/** `cel.bind(name, value, body)` as `[value].map(name, body)[0]`. */
export function expandBinding(call: Node<'call'>): Expression | undefined {
  const { at, name, target, args } = call;
  const [variable, value, body, extra] = args;
  if (name !== 'bind' || target?.kind !== 'name' || target.name !== 'cel') return undefined;
  if (variable?.kind !== 'name' || !value || !body || extra) return undefined;
  const range: Expression = { kind: 'list', at, items: [{ value, optional: false }] };
  const operand: Expression = { kind: 'macro', at, macro: 'map', range, variables: [variable.name], body };
  return { kind: 'index', at, operand, key: { kind: 'literal', at, value: 0n }, optional: false };
}

/** The macro that a call stands for, or else the call. */
export function expandMacro(call: Node<'call'>, refuse: (at: number, message: string) => never): Expression {
  const { at, name, target, args } = call;
  const body = args.at(-1);
  if (body && !target && name === 'has' && args.length === 1) {
    if (body.kind !== 'select' || body.optional) return refuse(body.at, 'invalid argument to has() macro');
    return { kind: 'has', at, operand: body.operand, field: body.field };
  }
  const found = MACROS.get(`${name}/${args.length}`);
  if (!found || !target || !body) return call;
  const [macro, count] = found;
  const variables = args
    .slice(0, count)
    .map((arg) => (arg.kind === 'name' ? arg.name : refuse(arg.at, 'argument must be a simple name')));
  if (variables[0] === variables[1]) refuse(args[1]?.at ?? at, `duplicate variable name: ${variables[0]}`);
  return { kind: 'macro', at, macro, range: target, variables, filter: args.slice(count, -1)[0], body };
}
