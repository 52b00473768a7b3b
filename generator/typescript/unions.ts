// A structural schema has no unions. A discriminated one becomes a single object that has the fields of all
// variants, and rules that hold each variant to its own.
import { printJson } from '../../runtime/codecs/json.js';
import { deepEqual, isObject, type Json, type JsonObject } from '../../runtime/values/json.js';
import { listAt, objectAt, type Draft, type Origin } from './draft.js';
import { SCHEMA_TAGS } from './schema-tags.js';
import { celName, celValue, constraintOf, toField, toMembers, TOP, type Way } from './variant-rules.js';

const RULES = 'x-kubernetes-validations';

/** Keywords that do not constrain, and so need not agree. */
const NOTES = ['description', 'title', 'example', 'externalDocs'];
const STRUCTURE = ['properties', 'required', 'items', 'additionalProperties'];
const EXCLUSIVE = new Map([
  ['minimum', 'exclusiveMinimum'],
  ['maximum', 'exclusiveMaximum'],
]);
/** Keywords that a branch may hold. */
const CONSTRAINT = /^((min|max)[A-Za-z]+|multipleOf|pattern|format|enum|allOf|anyOf|oneOf|not)$/;

/** What one variant says of a value. `cases` are its values of the discriminator. */
interface View {
  readonly cases: readonly Json[];
  readonly schema: JsonObject;
}

const fieldOf = (schema: JsonObject, name: string) => objectAt(objectAt(schema, 'properties'), name);
const fieldNames = (schema: JsonObject) => Object.keys(objectAt(schema, 'properties') ?? {});
const requires = (schema: JsonObject, name: string) => listAt(schema, 'required').includes(name);
const casesOf = (variant: JsonObject, name: string) => listAt(fieldOf(variant, name) ?? {}, 'enum');

/** What an author would call a keyword. */
function tagFor(keyword: string): string {
  const names = [...SCHEMA_TAGS].flatMap(([name, { key }]) => (key === keyword ? `@${name}` : []));
  return keyword === 'type' || keyword === '$ref' ? 'the type' : names.join(' or ');
}

function discriminates(variants: readonly JsonObject[], name: string): boolean {
  const cases = variants.flatMap((variant) => casesOf(variant, name));
  const isSet = (variant: JsonObject) =>
    casesOf(variant, name).length > 0 && requires(variant, name) && !fieldOf(variant, name)?.nullable;
  return variants.every(isSet) && new Set(cases).size === cases.length;
}

class Merger {
  /** The rules and branches that the union needs. */
  readonly checks: JsonObject = {};

  constructor(
    private readonly draft: Draft,
    private readonly origin: Origin,
    private readonly discriminator: { name: string; schema: JsonObject },
  ) {}

  merge(views: readonly View[], way: Way): JsonObject {
    const merged: JsonObject = {};
    for (const key of new Set(views.flatMap(({ schema }) => Object.keys(schema)))) {
      const owners = views.filter(({ schema }) => schema[key] !== undefined);
      const { schema: first = {} } = owners[0] ?? {};
      const partner = EXCLUSIVE.get(key) ?? [...EXCLUSIVE].find(([, flag]) => flag === key)?.[0] ?? key;
      const agreed = views.every(({ schema }) =>
        [key, partner].every((each) => deepEqual(schema[each], first[each])),
      );
      if (agreed || NOTES.includes(key))
        this.draft.set(merged, key, first[key] ?? null, this.draft.originOf(first, key));
      else if (key === 'enum' && owners.length === views.length) this.#mergeEnums(merged, views, way);
      else if (!STRUCTURE.includes(key) && !key.startsWith('exclusive'))
        for (const owner of owners) this.#keep(owner, key, way);
    }
    for (const key of ['items', 'additionalProperties']) {
      const members = views.flatMap(({ cases, schema }) =>
        isObject(schema[key]) ? { cases, schema: schema[key] } : [],
      );
      if (members.length === views.length) merged[key] = this.merge(members, toMembers(way, key === 'items'));
      else if (members.length > 0) this.#clash(way, 'the type');
    }
    delete merged.properties;
    delete merged.required;
    for (const name of new Set(views.flatMap(({ schema }) => fieldNames(schema))))
      this.#mergeField(merged, views, name, way);
    return merged;
  }

  #mergeEnums(merged: JsonObject, views: readonly View[], way: Way): void {
    merged.enum = [...new Set(views.flatMap(({ schema }) => listAt(schema, 'enum')))];
    if (way.label !== this.discriminator.name) for (const view of views) this.#keep(view, 'enum', way);
  }

  #mergeField(merged: JsonObject, views: readonly View[], name: string, way: Way): void {
    const owners = views.flatMap(({ cases, schema }) => {
      const field = fieldOf(schema, name);
      return field ? { cases, schema: field, origin: this.draft.locate(schema, ['properties', name]) } : [];
    });
    const { schema: first = {}, origin } = owners[0] ?? {};
    const inner = toField(way, name, first);
    const field = this.merge(owners, inner);
    this.draft.set(this.draft.open(merged, 'properties'), name, field, origin);

    const needing = views.filter(({ schema }) => requires(schema, name));
    const lacking = views.filter(({ schema }) => !fieldOf(schema, name));
    if (needing.length === views.length) return this.draft.append(merged, 'required', name, origin);
    if (lacking.length > 0 && field.default !== undefined) {
      const message = `${inner.label} has a default, which would also be set in the variants that lack the field`;
      const advice = 'Nest it in an object that only this variant has, or set it in a defaults hook.';
      this.draft.error(this.draft.originOf(field, 'default') ?? this.origin, message, advice);
    }
    // To CEL, a field that is null is absent.
    const reachable = field.nullable ? undefined : celName(name, field);
    const presence = (
      some: readonly View[],
      not: string,
      demand: string,
      reason: string,
      branch: JsonObject,
    ) => {
      const cases = some.flatMap((view) => view.cases);
      const condition = reachable && way.cel?.((at) => `${not}has(${at}.${reachable})`);
      if (some.length > 0 && !(condition && this.#rule(cases, condition, inner, demand, { reason }, origin)))
        this.#branch(cases, way, branch, origin);
    };
    presence(needing, '', 'is required', 'FieldValueRequired', { required: [name] });
    presence(lacking, '!', 'must not be set', 'FieldValueForbidden', { not: { required: [name] } });
  }

  /** Enforces a keyword that not all variants share. */
  #keep({ cases, schema }: View, key: string, way: Way): void {
    const origin = this.draft.originOf(schema, key);
    if (key === RULES)
      return listAt(schema, RULES).forEach((_, index) => this.#keepRule({ cases, schema }, index, way));
    if (!CONSTRAINT.test(key)) return this.#clash(way, tagFor(key), origin);
    const constraint = constraintOf(key, schema);
    const condition = constraint && way.cel?.(constraint.test);
    if (condition && this.#rule(cases, condition, way, constraint.demand, {}, origin)) return;
    const flag = EXCLUSIVE.get(key);
    this.#branch(
      cases,
      way,
      { [key]: schema[key], ...(flag && schema[flag] === true && { [flag]: true }) },
      origin,
    );
  }

  #keepRule({ cases, schema }: View, index: number, way: Way): void {
    const written = listAt(schema, RULES)[index];
    const origin = this.draft.locate(schema, [RULES, index]);
    if (!isObject(written)) return;
    const { rule, ...rest } = written;
    const isTransition = /\boldSelf\b/.test(String(rule));
    const movable = way === TOP || !(isTransition || rest.messageExpression || rest.fieldPath);
    const past = isTransition && !rest.optionalOldSelf ? `${this.#unless(cases, 'oldSelf')} || ` : '';
    const condition = way.cel?.((at) => (way === TOP ? `${past}(${rule})` : `[${at}].all(self, ${rule})`));
    if (!(movable && condition && this.#rule(cases, condition, way, `must satisfy ${rule}`, rest, origin)))
      this.#clash(way, 'the rules', origin);
  }

  /** A CEL condition that holds for the other variants. */
  #unless(cases: readonly Json[], self = 'self'): string | undefined {
    const { name, schema } = this.discriminator;
    const field = celName(name, schema);
    const values = cases.map((each) => celValue(each, schema)).join(', ');
    return (
      field && (cases.length > 1 ? `!(${self}.${field} in [${values}])` : `${self}.${field} != ${values}`)
    );
  }

  /** Whether the rule could be added. */
  #rule(
    cases: readonly Json[],
    condition: string,
    way: Way,
    demand: string,
    more: JsonObject,
    origin = this.origin,
  ): boolean {
    const unless = this.#unless(cases);
    if (!unless) return false;
    const when = `when ${this.discriminator.name} is ${cases.map((each) => printJson(each)).join(' or ')}`;
    const rule = {
      rule: `${unless} || ${condition}`,
      message: `${way.label} ${demand} ${when}`.trim(),
      ...(way.fieldPath && { fieldPath: way.fieldPath }),
      ...more,
    };
    this.draft.append(this.checks, RULES, rule, origin);
    return true;
  }

  #branch(cases: readonly Json[], way: Way, schema: JsonObject, origin = this.origin): void {
    if (!way.branch) return this.#clash(way, Object.keys(schema).map(tagFor).join(), origin);
    const other = { not: { properties: { [this.discriminator.name]: { enum: [...cases] } } } };
    this.draft.append(this.checks, 'allOf', { anyOf: [way.branch(schema), other] }, origin);
  }

  #clash({ label }: Way, what: string, origin = this.origin): void {
    const message = `the variants of a union differ in ${what} of ${label || 'the whole'}`;
    this.draft.error(origin, message, 'Make them agree, or give the field another name in each variant.');
  }
}

/** `order` gives the literals of the union as they were written, which orders the variants. */
export function mergeVariants(
  draft: Draft,
  variants: readonly JsonObject[],
  { name: subject, origin }: { name: string; origin: Origin },
  order: readonly string[],
): JsonObject {
  const [first = {}] = variants;
  const name = fieldNames(first).find((candidate) => discriminates(variants, candidate));
  if (name === undefined) {
    const advice = `Give each variant a required field with a literal of its own, such as "type: 'circle'".`;
    draft.error(origin, `${subject} is a union of objects that no field tells apart`, advice);
    return {};
  }
  const rank = ({ cases }: View) => order.indexOf(String(cases[0]));
  const views = variants
    .map((schema) => ({ schema, cases: casesOf(schema, name) }))
    .sort((a, b) => rank(a) - rank(b));
  const merger = new Merger(draft, origin, { name, schema: fieldOf(first, name) ?? {} });
  const merged = merger.merge(views, TOP);
  for (const key of Object.keys(merger.checks)) {
    const checks = listAt(merger.checks, key);
    checks.forEach((check, index) => draft.append(merged, key, check, draft.originOf(checks, index)));
  }
  return merged;
}
