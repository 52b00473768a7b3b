import { isObjectMeta } from '../../runtime/schema/resource-fields.js';
import type { Schema } from '../../runtime/schema/schema.js';
import { cached } from '../../runtime/values/lazy.js';
import type { Origin } from '../read/project.js';
import { BRANCH_RULES } from './branches.js';
import {
  LIMIT_RULES,
  NULLABLE_RULE,
  REQUIRED_RULE,
  SHAPE_RULES,
  TYPE_RULE,
  WRITE_RULES,
} from './field-rules.js';
import { EACH, type Field, type FieldPath } from './field.js';
import type { Rule } from './rule.js';

/** Whether clients send the values, as they do objects and requests, or only receive them. */
export type Direction = 'sent' | 'received';

export interface Finding {
  readonly rule: string;
  readonly message: string;
  readonly path?: FieldPath;
  readonly origin: Origin;
}

export interface FieldPair {
  readonly before: Field;
  readonly after: Field;
  readonly path: FieldPath;
  /** Whether every resource has the field, so that a schema can only limit it. */
  readonly isImplied: boolean;
}

const RESOURCE_FIELDS = ['apiVersion', 'kind', 'metadata'];

function childrenOf({ before, after, path, isImplied }: FieldPair): FieldPair[] {
  const isResource = path.length === 0 || after.node['x-kubernetes-embedded-resource'] === true;
  const properties = [...new Set([...before.names, ...after.names])].map((name) => ({
    before: before.property(name),
    after: after.property(name),
    path: [...path, name],
    isImplied: isImplied || (isResource && RESOURCE_FIELDS.includes(name)),
  }));
  return [...properties, { before: before.each(), after: after.each(), path: [...path, EACH], isImplied }];
}

function goesDeeper({ before, after, isImplied }: FieldPair): boolean {
  if (after.isUndeclared) return false;
  return isImplied ? !isObjectMeta(after.node) : !before.isUndeclared && !TYPE_RULE.breaks(before, after);
}

/** The fields of two schemas side by side. What lies in a shared definition comes once, by its shortest path. */
export function pairFields(before: Field, after: Field): FieldPair[] {
  const pairs: FieldPair[] = [{ before, after, path: [], isImplied: false }];
  const ids = new Map<Schema, number>();
  const idOf = ({ written, isRequired }: Field) => `${cached(ids, written, () => ids.size)} ${isRequired}`;
  const seen = new Set<string>();
  for (const pair of pairs) {
    for (const child of goesDeeper(pair) ? childrenOf(pair) : []) {
      const key = `${idOf(child.before)} ${idOf(child.after)}`;
      const isNameOnly = child.before.isUndeclared && child.after.isUndeclared;
      if (isNameOnly || !seen.has(key)) pairs.push(child);
      seen.add(key);
    }
  }
  return pairs;
}

const reversed = (rule: Rule<Field>): Rule<Field> => ({
  ...rule,
  breaks: (before, after) => rule.breaks(after, before),
});

const LIMITS = [REQUIRED_RULE, ...LIMIT_RULES, ...BRANCH_RULES];

const RULES = {
  sent: {
    declared: [...SHAPE_RULES, ...WRITE_RULES, NULLABLE_RULE, ...LIMITS],
    implied: LIMITS,
    added: [REQUIRED_RULE],
  },
  received: {
    declared: [...SHAPE_RULES, ...[NULLABLE_RULE, ...LIMITS].map(reversed)],
    implied: LIMITS.map(reversed),
    added: [reversed(REQUIRED_RULE)],
  },
};

function rulesFor({ before, after, isImplied }: FieldPair, direction: Direction): readonly Rule<Field>[] {
  if (isImplied) return isObjectMeta(after.node) ? [] : RULES[direction].implied;
  if (before.isUndeclared) return RULES[direction].added;
  return TYPE_RULE.breaks(before, after) ? [TYPE_RULE] : RULES[direction].declared;
}

/** Where any value was kept, stored objects may hold one that a new declaration refuses. */
function newlyTyped(pair: FieldPair): Finding[] {
  const { before, isImplied } = pair;
  const wasOpen =
    before.node['x-kubernetes-preserve-unknown-fields'] || before.node.additionalProperties === true;
  if (!wasOpen || isImplied || !goesDeeper(pair)) return [];
  return childrenOf(pair)
    .filter((child) => child.before.isUndeclared && !child.isImplied)
    .flatMap((child) => apply([TYPE_RULE], child));
}

/** Of several rules about one keyword, the first that breaks speaks. */
function apply(rules: readonly Rule<Field>[], { before, after, path }: FieldPair): Finding[] {
  return rules
    .filter((rule) => rule.breaks(before, after))
    .filter((rule, index, broken) => broken.findIndex(({ at }) => at[0] === rule.at[0]) === index)
    .map((rule) => ({
      rule: rule.id,
      message: rule.describe(before, after),
      path,
      origin: after.originOf(rule.at),
    }));
}

export function compareFields(pairs: readonly FieldPair[], direction: Direction): Finding[] {
  return pairs.flatMap((pair) => {
    const { before, after, path, isImplied } = pair;
    if (after.isUndeclared && !before.isUndeclared && !isImplied) {
      return [{ rule: 'field-removed', message: 'was removed', path, origin: after.origin }];
    }
    return [...apply(rulesFor(pair, direction), pair), ...(direction === 'sent' ? newlyTyped(pair) : [])];
  });
}
