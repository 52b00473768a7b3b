// Declared behaviour as CEL. A cluster cannot change a value, so a canonical form becomes a demand for it.
import { escapeName } from '../../runtime/cel/schema-view.js';
import { metaRef } from '../../runtime/meta/definitions.js';
import type { NameFormat } from '../../runtime/model/model.js';
import { orderedFormsOf } from '../../runtime/schema/canonical.js';
import { holdsConditions } from '../../runtime/schema/conditions.js';
import { listMapKeysOf } from '../../runtime/schema/correlate.js';
import { isImmutable } from '../../runtime/schema/immutable.js';
import type { CanonicalForm, ValidationRule } from '../../runtime/schema/schema.js';
import { membersOf, nameOf, type Field } from './inline.js';

const IMMUTABLE = 'field is immutable';

const isIntOrString = ({ schema }: Field) => schema['x-kubernetes-int-or-string'] === true;
const isNameable = (name: string) => /^[A-Za-z_./-][\w./-]*$/.test(name);

/** CEL cannot see a value that may be of any type, nor a list or a map of such. */
function isTyped(field: Field): boolean {
  if (field.schema.type === 'array' || field.element)
    return field.element !== undefined && isTyped(field.element);
  return field.schema.type !== undefined || isIntOrString(field);
}

/** These formats reach CEL as other types than strings. */
const isText = ({ schema }: Field) => !/^(byte|date|date-time|duration)$/.test(schema.format ?? '');

const isOrdered = (field: Field | undefined) => field && !isIntOrString(field) && isText(field);

function sortedRule({ schema, element }: Field): string | undefined {
  const [key, ...others] = listMapKeysOf(schema) ?? [];
  if (key === undefined) return isOrdered(element) ? 'self.isSorted()' : undefined;
  if (others.length > 0 || !isNameable(key) || !isOrdered(element?.properties.get(key))) return undefined;
  const name = escapeName(key);
  return `self.all(i, item, i == 0 || self[i - 1].${name} <= item.${name})`;
}

function textRule(field: Field, rule: string): string | undefined {
  if (!isText(field)) return undefined;
  return isIntOrString(field) ? `type(self) != string || ${rule}` : rule;
}

interface Demand {
  readonly message: string;
  /** Whether the schema's other keys already see to it. */
  isImplied?(field: Field): boolean;
  rule(field: Field): string | undefined;
}

const DEMANDS: Readonly<Record<CanonicalForm, Demand>> = {
  sorted: { message: 'must be sorted', rule: sortedRule },
  unique: {
    message: 'must not have duplicates',
    isImplied: ({ schema }) => (schema['x-kubernetes-list-type'] ?? 'atomic') !== 'atomic',
    rule: (field) => (isTyped(field) ? 'self.all(a, self.exists_one(b, a == b))' : undefined),
  },
  trimmed: {
    message: 'must not begin or end with white space',
    rule: (field) => textRule(field, 'self == self.trim()'),
  },
  'lower-case': {
    message: 'must be in lower case',
    rule: (field) => textRule(field, 'self == self.lowerAscii()'),
  },
  quantity: {
    message: 'must be a quantity, such as 500m or 2Gi',
    isImplied: ({ source }) => source.refersTo(metaRef('Quantity').$ref),
    rule: (field) => textRule(field, "isQuantity(self) && self.matches('^[+-]?[.]?[0-9]')"),
  },
};

function formRules(field: Field): ValidationRule[] {
  const place = field.source.at('x-kindsmith-canonical');
  return orderedFormsOf(field.schema).flatMap((form) => {
    const { message, isImplied, rule: ruleOf } = DEMANDS[form];
    if (form === 'quantity')
      place.warn(
        'the canonical spelling of a quantity is not carried',
        'A cluster keeps 1000m, and tells it from 1.',
      );
    // The members of an enum are in canonical form.
    if (field.schema.enum || isImplied?.(field)) return [];
    const rule = ruleOf(field);
    if (!rule)
      place.warn(`"${form}" is not carried for a value of this type`, 'A cluster keeps what it is sent.');
    return rule ? [{ rule, message }] : [];
  });
}

/** The immutable fields that properties alone lead to, and whether each is sure to be there. */
function immutablesUnder(field: Field, names: readonly string[] = [], isCertain = true): [Field, string[]][] {
  return [...field.properties].flatMap(([name, child]): [Field, string[]][] => {
    const { nullable, default: supplied } = child.schema;
    const isPresent =
      isCertain && !nullable && (supplied !== undefined || !!field.schema.required?.includes(name));
    if (!isImmutable(child.schema)) return immutablesUnder(child, [...names, name], isPresent);
    return isPresent || !isTyped(child) ? [] : [[child, [...names, name]]];
  });
}

/** A rule on a field runs only if both versions have it, so setting and removing are caught from above. */
function presenceRules(anchor: Field): ValidationRule[] {
  return immutablesUnder(anchor).flatMap(([field, names]) => {
    if (!names.every(isNameable)) {
      const message = `setting and removing ${nameOf(field)} cannot be refused, as CEL cannot name it`;
      field.source.at('x-kindsmith-immutable').warn(message, 'Make the field required, or rename it.');
      return [];
    }
    const has = (self: string) =>
      names
        .map((_, at) => `has(${[self, ...names.slice(0, at + 1).map(escapeName)].join('.')})`)
        .join(' && ');
    const first = anchor.path.length === 0 && names[0] === 'status' ? '!has(oldSelf.status) || ' : '';
    const fieldPath = names.map((name) => (/^\w+$/.test(name) ? `.${name}` : `['${name}']`)).join('');
    return [{ rule: `${first}(${has('self')}) == (${has('oldSelf')})`, message: IMMUTABLE, fieldPath }];
  });
}

function immutableRules(field: Field): ValidationRule[] {
  if (isTyped(field)) return [{ rule: 'self == oldSelf', message: IMMUTABLE }];
  field.source
    .at('x-kindsmith-immutable')
    .warn('this is not carried, as CEL has no type for the field', 'Give it a type.');
  return [];
}

const NAME_PATTERNS: Readonly<Partial<Record<NameFormat, string>>> = {
  'dns-label': '^[a-z0-9]([-a-z0-9]*[a-z0-9])?$',
  'dns-1035-label': '^[a-z]([-a-z0-9]*[a-z0-9])?$',
};

function nameRules(format: NameFormat): ValidationRule[] {
  const pattern = NAME_PATTERNS[format];
  if (!pattern) return [];
  const rule = `size(self.metadata.name) <= 63 && self.metadata.name.matches('${pattern}')`;
  return [{ rule, message: `metadata.name must be at most 63 characters, and match ${pattern}` }];
}

/** Each field's own rules, and then those that stand for what it declares. */
export function rulesOf(root: Field, nameFormat: NameFormat): ReadonlyMap<Field, readonly ValidationRule[]> {
  const rules = new Map<Field, readonly ValidationRule[]>();

  function visit(field: Field, isAnchor: boolean, isCovered: boolean): void {
    const immutable = isImmutable(field.schema);
    rules.set(field, [
      ...(field.schema['x-kubernetes-validations'] ?? []),
      ...(field === root ? nameRules(nameFormat) : []),
      ...formRules(field),
      ...(isCovered ? [] : immutable ? immutableRules(field) : isAnchor ? presenceRules(field) : []),
    ]);
    if (holdsConditions(field.schema)) {
      const place = field.source.at('x-kindsmith-conditions');
      place.warn('a cluster does not fill in lastTransitionTime', 'Have clients send it.');
    }
    for (const member of membersOf(field)) visit(member, member === field.element, isCovered || immutable);
  }
  visit(root, true, false);
  return rules;
}
