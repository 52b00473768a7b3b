// The worst-case cost of an expression, close to what a cluster estimates, and meant to err on the high side.
import { escapeName } from '../../runtime/cel/schema-view.js';
import type { Expression, Node } from '../../runtime/cel/syntax.js';
import type { Field } from './inline.js';
import { boundOf, sizeOf } from './sizes.js';

/** What is known of a value. `from` are the fields whose bounds decide its size. */
interface Extent {
  readonly size: number;
  readonly from: readonly Field[];
  readonly field?: Field;
  readonly element?: Extent;
}

export interface Estimate {
  readonly cost: number;
  /** The fields whose bounds decide the cost. */
  readonly from: readonly Field[];
}

type Result = Estimate & { readonly value: Extent };
type Scope = ReadonlyMap<string, Extent>;

const UNIT: Extent = { size: 1, from: [] };
/** The size of a value whose origin a cluster has lost track of. No bound helps. */
export const UNKNOWN_SIZE = 2 ** 64;
const FREE: Estimate = { cost: 0, from: [] };
const flat = (cost: number): Estimate => ({ cost, from: [] });

function extentOf(field: Field | undefined): Extent {
  if (!field) return UNIT;
  const element = field.element && extentOf(field.element);
  return { size: sizeOf(field), from: boundOf(field) ? [field] : [], field, element };
}

function memberOf({ field, element }: Extent, name: string): Extent {
  const named = [...(field?.properties ?? [])].find(([key]) => key === name || escapeName(key) === name);
  return element ?? extentOf(named?.[1]);
}

const sum = (...parts: Estimate[]): Estimate => ({
  cost: parts.reduce((total, { cost }) => total + cost, 0),
  from: parts.flatMap(({ from }) => from),
});
const times = (a: Estimate, b: Estimate): Estimate => ({
  cost: a.cost * b.cost,
  from: [...a.from, ...b.from],
});

/** The cost of going through a value: by default a tenth for each byte. */
const scan = ({ size, from }: Extent, rate = 0.1): Estimate => ({ cost: Math.ceil(size * rate), from });
const scanItems = (list: Extent) => times(scan(list, 1), sum(flat(1), scan(list.element ?? UNIT)));
const larger = (a: Extent, b: Extent) => (a.size >= b.size ? a : b);
const smaller = (a: Extent, b: Extent) => (a.size <= b.size ? a : b);

/** These functions know the length of a list's strings only if the list is a field. */
function search(value: Extent): Estimate {
  if (!value.element) return scan(value);
  return value.field || value.element.size <= 1 ? scanItems(value) : flat(UNKNOWN_SIZE);
}

type CallCost = (a: Extent, b: Extent, c: Extent) => Estimate;

/** By the names of functions, with the target as the first argument. Any other goes through its arguments once. */
const CALL_COSTS: readonly (readonly [RegExp, CallCost])[] = [
  [/^(size|type|dyn|hasValue|value|or|orValue|of|first|last)$/, () => flat(1)],
  [/^(int|uint|double|bool|duration|timestamp)$/, () => flat(1)],
  [/^_[=!<>]=?_$/, (a, b) => scan(smaller(a, b))],
  [/^@in$/, (_, b) => (b.field?.schema.type === 'object' ? flat(1) : scan(b, 1))],
  [/^(startsWith|endsWith)$/, (_, b) => scan(b)],
  [/^contains$/, (a, b) => times(scan(a), scan(b))],
  [/^(matches|find|findAll)$/, (a, b) => times(scan({ ...a, size: a.size + 1 }), scan(b, 0.25))],
  [/^(isSorted|sum|min|max|indexOf|lastIndexOf)$/, search],
  [/^join$/, scanItems],
  [/^(sort|distinct)$/, (a) => times(scan(a, 2.1), scan(a, 1))],
  [/^sets\./, (_, b, c) => times(scan(b, 2), scan(c, 1))],
  [/^(split|replace|isCanonical)$/, (a) => scan(a, 0.2)],
  [/^(slice|reverse|flatten)$/, (a) => scan(a, 1)],
  [/^validate$/, (_, b) => scan(b, 3.2)],
];

function resultOfCall(name: string, a: Extent, b: Extent): Extent {
  if (name === '_+_') return { ...larger(a, b), size: a.size + b.size, from: [...a.from, ...b.from] };
  if (/^(split|findAll)$/.test(name)) return { size: a.size, from: a.from, element: a };
  if (/^(first|last|min|max)$/.test(name)) return a.element ?? UNIT;
  if (name === 'join') return { size: a.size * ((a.element?.size ?? 1) + b.size), from: scanItems(a).from };
  if (/^(or|orValue)$/.test(name)) return { ...a, size: UNKNOWN_SIZE, from: [] };
  const keepsSize =
    /^(value|of|dyn|string|bytes|trim|\w+Ascii|substring|replace|find|sort|distinct|slice|reverse|url|get\w+)$/;
  return keepsSize.test(name) ? a : UNIT;
}

function call({ name, target, args }: Node<'call'>, scope: Scope): Result {
  const operands = [...(target ? [target] : []), ...args].map((each) => visit(each, scope));
  const [a = UNIT, b = UNIT, c = UNIT] = operands.map(({ value }) => value);
  const qualified = target?.kind === 'name' && target.name === 'sets' ? `sets.${name}` : name;
  const own = CALL_COSTS.find(([names]) => names.test(qualified))?.[1](a, b, c);
  return {
    ...sum(...operands, own ?? sum(...operands.map(({ value }) => scan(value)))),
    value: resultOfCall(name, a, b),
  };
}

function macro({ macro: name, range, variables, filter, body }: Node<'macro'>, scope: Scope): Result {
  const ranged = visit(range, scope);
  const { value } = ranged;
  const isOptional = name === 'optMap' || name === 'optFlatMap';
  const item = isOptional ? value : (value.element ?? UNIT);
  const overKeys = !isOptional && value.field?.schema.type === 'object';
  const bound = variables.length > 1 ? [UNIT, item] : [overKeys ? UNIT : item];
  const inner = new Map([...scope, ...variables.map((each, at) => [each, bound[at] ?? UNIT] as const)]);
  const step = visit(body, inner);
  if (isOptional) return { ...sum(ranged, step, flat(5)), value: step.value };
  const builds = !/^(all|exists|existsOne)$/.test(name);
  const each = sum(step, filter ? visit(filter, inner) : FREE, flat(builds ? 13 : 4));
  const element = name === 'filter' || name === 'sortBy' ? item : step.value;
  return {
    ...sum(ranged, times(scan(value, name === 'sortBy' ? value.size : 1), each), flat(11)),
    value: builds ? { size: value.size, from: value.from, element } : UNIT,
  };
}

function collection(members: readonly Expression[], scope: Scope): Result {
  const results = members.map((each) => visit(each, scope));
  const element = results.map(({ value }) => value).reduce(larger, UNIT);
  return { ...sum(...results, flat(40)), value: { size: members.length, from: [], element } };
}

function visit(node: Expression, scope: Scope): Result {
  switch (node.kind) {
    case 'literal':
      return {
        ...FREE,
        value: typeof node.value === 'string' ? { size: node.value.length, from: [] } : UNIT,
      };
    case 'name':
      return { ...flat(1), value: scope.get(node.name) ?? UNIT };
    case 'select':
    case 'has': {
      const owner = visit(node.operand, scope);
      return {
        ...sum(owner, flat(1)),
        value: node.kind === 'has' ? UNIT : memberOf(owner.value, node.field),
      };
    }
    case 'index': {
      const owner = visit(node.operand, scope);
      return { ...sum(owner, visit(node.key, scope), flat(1)), value: owner.value.element ?? UNIT };
    }
    case 'and':
    case 'or':
      return { ...sum(...node.operands.map((each) => visit(each, scope))), value: UNIT };
    case 'conditional': {
      const [a, b] = [visit(node.then, scope), visit(node.otherwise, scope)];
      return { ...sum(visit(node.test, scope), a.cost > b.cost ? a : b), value: larger(a.value, b.value) };
    }
    case 'call':
      return call(node, scope);
    case 'macro':
      return macro(node, scope);
    default: {
      const members = node.kind === 'list' ? node.items : node.kind === 'map' ? node.entries : node.fields;
      return collection(
        members.map(({ value }) => value),
        scope,
      );
    }
  }
}

/** For one run of a rule on `self`. */
export function estimate(expression: Expression, self: Field): Estimate {
  const value = extentOf(self);
  return visit(expression, new Map(Object.entries({ self: value, oldSelf: value })));
}
