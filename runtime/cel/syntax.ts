import type { Value } from './values.js';

/** The macros that bind variables. */
export type Macro =
  | 'all'
  | 'exists'
  | 'existsOne'
  | 'map'
  | 'filter'
  | 'transformMap'
  | 'transformMapEntry'
  | 'sortBy'
  | 'optMap'
  | 'optFlatMap';

/** An item of a list, the value of a map's entry, or a field's. If `optional`, it is left out when it is empty. */
export interface Element {
  readonly value: Expression;
  readonly optional: boolean;
}

/** `at` is an offset into the source. Operators are calls, under names such as `_+_`. */
export type Expression = { readonly at: number } & Readonly<
  | { kind: 'literal'; value: Value }
  | { kind: 'name'; name: string }
  | { kind: 'select'; operand: Expression; field: string; optional: boolean }
  | { kind: 'has'; operand: Expression; field: string }
  | { kind: 'index'; operand: Expression; key: Expression; optional: boolean }
  | { kind: 'call'; name: string; target?: Expression; args: readonly Expression[] }
  | { kind: 'and' | 'or'; operands: readonly Expression[] }
  | { kind: 'conditional'; test: Expression; then: Expression; otherwise: Expression }
  | { kind: 'list'; items: readonly Element[] }
  | { kind: 'map'; entries: readonly (Element & { key: Expression })[] }
  | { kind: 'struct'; name: string; fields: readonly (Element & { name: string; at: number })[] }
  | {
      kind: 'macro';
      macro: Macro;
      range: Expression;
      variables: readonly string[];
      filter?: Expression;
      body: Expression;
    }
>;

export type Node<Kind extends Expression['kind']> = Expression & { readonly kind: Kind };

/** `a.b.c`, if an expression is no more than that. */
export function dottedName(expression: Expression): string | undefined {
  if (expression.kind === 'name') return expression.name;
  if (expression.kind !== 'select' || expression.optional) return undefined;
  const start = dottedName(expression.operand);
  return start && `${start}.${expression.field}`;
}
