// Where the keys for declared behaviour may stand.
import { metaDefinitions, metaRef } from '../../meta/definitions.js';
import { compileCanonicalizer, formsOf } from '../../schema/canonical.js';
import { listMapKeysOf } from '../../schema/correlate.js';
import { isImmutable } from '../../schema/immutable.js';
import { link } from '../../schema/link.js';
import type { CanonicalForm, Definitions, Schema } from '../../schema/schema.js';
import { printJson } from '../../codecs/json.js';
import { deepCopy, deepEqual } from '../../values/json.js';
import { reachable, SchemaNode, type Written } from '../schema-node.js';
import { uses } from './structure.js';

const IMMUTABLE = 'x-kindsmith-immutable';
const CANONICAL = 'x-kindsmith-canonical';
const KEYS = [IMMUTABLE, CANONICAL, 'x-kindsmith-conditions'] as const;

const members = (node: SchemaNode) => node.members();
const isText = (schema: Schema) => schema.type === 'string' || schema['x-kubernetes-int-or-string'] === true;
const isScalar = (schema: Schema) => isText(schema) || /^(integer|number|boolean)$/.test(schema.type ?? '');

/** Why a node cannot have a form, and what to do. */
function misfitOf(form: CanonicalForm, node: SchemaNode): [detail: string, advice: string] | undefined {
  const { schema } = node;
  if (form === 'sorted' || form === 'unique') {
    if (schema.type !== 'array') return ['applies only to a list', 'Remove it, or move it to the list.'];
    if (form === 'unique' || listMapKeysOf(schema) || isScalar(node.child('items')?.schema ?? {})) return;
    return [
      'needs items that are scalars or have keys',
      'Give the list "x-kubernetes-list-type: map" and its keys.',
    ];
  }
  if (!isText(schema)) {
    return ['applies only to a string', schema.type === 'array' ? 'Move it into "items".' : 'Remove it.'];
  }
  if (form !== 'trimmed' && /^(byte|date-time)$/.test(schema.format ?? ''))
    return [`would spoil a value of format ${schema.format}`, 'Remove it.'];
  const isQuantity = formsOf(schema).includes('quantity') || node.refersTo(metaRef('Quantity').$ref);
  if (form === 'lower-case' && isQuantity) return ['would turn the quantity 1M into 1m', 'Remove it.'];
}

function forbid(nodes: readonly SchemaNode[], where: string, advice: string): void {
  for (const node of nodes) {
    for (const key of KEYS)
      if (uses(node.schema, key)) node.at(key).forbidden(`may not be set ${where}`, advice);
  }
}

/** Inside an immutable value nothing needs a past of its own. */
function checkCorrelation(root: SchemaNode): void {
  const mutableMembers = (node: SchemaNode) => (isImmutable(node.schema) ? [] : node.members());
  for (const list of reachable([root], mutableMembers)) {
    const items = !isImmutable(list.schema) && !listMapKeysOf(list.schema) && list.child('items');
    for (const node of items ? reachable([items], mutableMembers) : []) {
      if (!isImmutable(node.schema)) continue;
      const advice =
        'Give that list "x-kubernetes-list-type: map" and its keys, or make the whole list immutable.';
      node.at(IMMUTABLE).forbidden('may not be set inside a list whose items have no keys', advice);
    }
  }
}

/** No object could hold a default or a member of an enum that is not in canonical form. */
function checkValues(values: readonly SchemaNode[], definitions: Definitions): void {
  const nodes = values.filter(({ schema }) => schema.default !== undefined || schema.enum);
  const schemas = nodes.map(({ written }) => written.schema);
  const { allOf: linked = [] } = link({ allOf: schemas }, { ...definitions, ...metaDefinitions });
  nodes.forEach((node, index) => {
    const canonicalize = compileCanonicalizer(linked[index] ?? {});
    const listed = (node.schema.enum ?? []).map((value, at) => [value, node.at('enum').at(at)] as const);
    for (const [value, place] of [[node.schema.default, node.at('default')] as const, ...listed]) {
      if (!canonicalize || value === undefined) continue;
      const canonical = canonicalize(deepCopy(value));
      if (!deepEqual(canonical, value))
        place.invalid(value, 'must be in canonical form', `Write ${printJson(canonical)}.`);
    }
  });
}

/** `values` are the nodes that describe values, and `branches` those that only constrain them. */
export function checkDeclared(
  root: SchemaNode,
  values: readonly SchemaNode[],
  branches: readonly SchemaNode[],
  definitions: Definitions,
): void {
  forbid(branches, 'in allOf, anyOf, oneOf or not', 'Move it to where the field has its type.');
  if (!values.some(({ schema }) => KEYS.some((key) => uses(schema, key)))) return;
  forbid([root], 'at the root', 'Move it to a field, such as spec.');
  const reserved = ['apiVersion', 'kind', 'metadata'].flatMap((name) => root.property(name) ?? []);
  forbid(reachable(reserved, members), 'in apiVersion, kind or metadata', 'Remove it.');
  checkCorrelation(root);
  for (const node of values) {
    formsOf(node.schema).forEach((form, index) => {
      const misfit = misfitOf(form, node);
      if (misfit)
        node
          .at(CANONICAL)
          .at(index)
          .invalid(form, ...misfit);
    });
  }
  checkValues(values, definitions);
}

/** A message has no past. It may still use a shared definition that has immutable fields. */
export function checkDeclaredInMessage(message: Written, what: string): void {
  for (const node of reachable([new SchemaNode(message, new Map())], members)) {
    if (isImmutable(node.schema)) node.at(IMMUTABLE).forbidden(`may not be set in ${what}`, 'Remove it.');
  }
}
