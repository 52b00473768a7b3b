import { getOwn, isNumeric, isObject, type Json } from '../values/json.js';
import { parseJsonPath, type Step, type Steps } from './json-path-parser.js';

/** How many values one search may touch. Unions and `..` multiply, so a short path can ask for far more. */
const MAX_VISITS = 1_000_000;

/**
 * Compiles a printer column's path, such as `.status.conditions[?(@.type=="Ready")].status`. A missing field
 * is skipped. Any other misfit, such as an index past the end, makes the whole search find nothing.
 */
export function compileJsonPath(path: string): (value: Json) => Json[] {
  const steps = parseJsonPath(path);
  return (value) => {
    const search = new Search();
    const found = search.follow(steps, [value]);
    return search.failed ? [] : found;
  };
}

function childrenOf(value: Json): Json[] {
  if (!isObject(value)) return Array.isArray(value) ? value : [];
  return Object.values(value).filter((member) => member !== undefined);
}

/** `undefined` if the two cannot be compared in this way. */
function compare(left: Json, operator: string, right: Json): boolean | undefined {
  if (typeof left === 'boolean' && typeof right === 'boolean') {
    return operator === '==' ? left === right : operator === '!=' ? left !== right : undefined;
  }
  if (typeof left === 'string' && typeof right === 'string') return order(left, operator, right);
  return isNumeric(left) && isNumeric(right) ? order(left, operator, right) : undefined;
}

function order<T extends string | number | bigint>(left: T, operator: string, right: T): boolean {
  if (left < right) return ['<', '<=', '!='].includes(operator);
  if (left > right) return ['>', '>=', '!='].includes(operator);
  return ['==', '<=', '>='].includes(operator);
}

class Search {
  failed = false;
  private visits = 0;

  follow(steps: Steps, values: Json[]): Json[] {
    return steps.reduce((current, step) => this.advance(step, current), values);
  }

  private advance(step: Step, values: Json[]): Json[] {
    if (step.kind === 'union') return step.branches.flatMap((branch) => this.follow(branch, values));
    const found: Json[] = [];
    for (const value of values) {
      if (this.failed) break;
      for (const next of this.select(step, value)) found.push(next);
      if (++this.visits + found.length > MAX_VISITS) this.fail();
    }
    this.visits += found.length;
    return this.failed ? [] : found;
  }

  private select(step: Exclude<Step, { kind: 'union' }>, value: Json): Json[] {
    switch (step.kind) {
      case 'field': {
        const member = isObject(value) ? getOwn(value, step.name) : undefined;
        return member === undefined ? [] : [member];
      }
      case 'literal':
        return [step.value];
      case 'wildcard':
        return childrenOf(value);
      case 'descendants':
        return this.collectParents(value, []);
      case 'index': {
        if (value === null) return [];
        const item = this.itemsOf(value).at(step.index);
        return item === undefined ? this.fail() : [item];
      }
      case 'slice':
        return value === null ? [] : this.slice(this.itemsOf(value), step);
      case 'exists':
        return this.itemsOf(value).filter((item) => this.follow(step.operand, [item]).length > 0);
      case 'compare':
        return this.itemsOf(value).filter((item) => this.holds(step, item));
    }
  }

  /** The value and all below it, less those that have nothing inside. */
  private collectParents(value: Json, found: Json[]): Json[] {
    const children = childrenOf(value);
    this.visits += children.length;
    if (children.length > 0) found.push(value);
    for (const child of children) this.collectParents(child, found);
    return found;
  }

  private slice(items: Json[], { start, end = items.length, stride }: Step & { kind: 'slice' }): Json[] {
    const from = start < 0 ? start + items.length : start;
    const to = end < 0 ? end + items.length : end;
    if (from < 0 || from > to || to > items.length || stride <= 0) return this.fail();
    this.visits += to - from;
    return items.slice(from, to).filter((_, index) => index % stride === 0);
  }

  private holds({ left, operator, right }: Step & { kind: 'compare' }, item: Json): boolean {
    const lefts = this.follow(left, [item]);
    const rights = this.follow(right, [item]);
    const [a] = lefts;
    const [b] = rights;
    if (a === undefined || b === undefined) return false;
    const result = lefts.length === 1 && rights.length === 1 ? compare(a, operator, b) : undefined;
    if (result === undefined) this.fail();
    return result === true;
  }

  private itemsOf(value: Json): Json[] {
    return Array.isArray(value) ? value : this.fail();
  }

  private fail(): [] {
    this.failed = true;
    return [];
  }
}
