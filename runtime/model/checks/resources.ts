// The rules for a schema that describes a whole object: the root, and each embedded resource.
import { metaRef } from '../../meta/definitions.js';
import type { Schema } from '../../schema/schema.js';
import { reachable, type SchemaNode } from '../schema-node.js';
import { requireType, uses } from './structure.js';

const EMBEDDED = 'x-kubernetes-embedded-resource';
const PRESERVE = 'x-kubernetes-preserve-unknown-fields';
const OBJECT_FIELDS = { apiVersion: 'string', kind: 'string', metadata: 'object' };

/** A status is validated by its own schema alone, so the root may hold nothing that relates its fields. */
const NOT_BESIDE_STATUS: readonly (keyof Schema)[] = [
  'default',
  'enum',
  'nullable',
  'minProperties',
  'maxProperties',
  'additionalProperties',
  'allOf',
  'anyOf',
  'oneOf',
  'not',
  EMBEDDED,
  'x-kubernetes-int-or-string',
  'x-kubernetes-list-type',
  'x-kubernetes-list-map-keys',
  'x-kubernetes-map-type',
];
const ALLOWED_BESIDE_STATUS =
  'Description Type Format Title Maximum ExclusiveMaximum Minimum ExclusiveMinimum MaxLength MinLength Pattern ' +
  'MaxItems MinItems UniqueItems MultipleOf Required Items Properties ExternalDocs Example ' +
  'XPreserveUnknownFields XValidations';

function forbidDefaults(starts: SchemaNode[], where: string): void {
  for (const node of reachable(starts, (each) => each.members())) {
    if (uses(node.schema, 'default')) node.at('default').forbidden(`must not be set ${where}`, 'Remove it.');
  }
}

function checkObjectFields(node: SchemaNode): void {
  for (const [name, type] of Object.entries(OBJECT_FIELDS)) {
    const member = node.property(name);
    if (member && member.schema.type !== type) {
      member
        .at('type')
        .invalid(
          member.schema.type ?? '',
          `must be ${type}`,
          `Write "type: ${type}", or leave "${name}" out.`,
        );
    }
  }
}

export function checkEmbedded(node: SchemaNode): void {
  if (!node.schema[EMBEDDED]) return;
  const { type, properties = {}, additionalProperties } = node.schema;
  const detail = `must be object if ${EMBEDDED} is true`;
  if (!type) node.at('type', EMBEDDED).required(detail, 'Write "type: object".');
  else if (type !== 'object') node.at('type').invalid(type, detail, 'Write "type: object".');
  if (Object.keys(properties).length === 0 && !node.schema[PRESERVE]) {
    const advice = `List the object's fields, or add "${PRESERVE}: true".`;
    node
      .at('properties', EMBEDDED)
      .required(`must not be empty if ${EMBEDDED} is true without ${PRESERVE}`, advice);
  }
  if (additionalProperties !== undefined) {
    node
      .at('additionalProperties')
      .forbidden(`must not be used if ${EMBEDDED} is set`, `Use "${PRESERVE}: true".`);
  }
  checkObjectFields(node);
  const metadata = node.property('metadata');
  const inMetadata = metadata ? reachable([metadata], (each) => each.members()) : [];
  const mapValues = inMetadata.flatMap((each) => each.child('additionalProperties') ?? []);
  forbidDefaults(mapValues, 'inside additionalProperties applying to object metadata');
}

function checkRootMetadata(metadata: SchemaNode): void {
  if (metadata.refersTo(metaRef('ObjectMeta').$ref)) return;
  const { properties = {}, ...rest } = metadata.schema;
  // `Object.keys` forgets what it was given.
  const keywords = (Object.keys(rest) as (keyof Schema)[]).filter((keyword) => uses(rest, keyword));
  if (
    rest.additionalProperties !== undefined ||
    keywords.some((keyword) => !['$ref', 'type', 'default'].includes(keyword)) ||
    Object.keys(properties).some((name) => name !== 'name' && name !== 'generateName')
  ) {
    const detail =
      'must not specify anything other than name and generateName, but metadata is implicitly specified';
    metadata.written.place.forbidden(
      detail,
      'Keep only "type: object" and those two properties, or leave it out.',
    );
  }
}

function checkRootBesideStatus(root: SchemaNode): void {
  const { type = 'object' } = root.schema;
  const where = 'at the root of the schema if the status subresource is enabled';
  if (type !== 'object')
    root.at('type').invalid(type, `only "object" is allowed as the type ${where}`, 'Write "type: object".');
  const keyword = NOT_BESIDE_STATUS.find((each) => uses(root.schema, each));
  if (!keyword) return;
  const place = root.at(keyword).knownAs(root.written.place.field);
  place.invalid(
    undefined,
    `only [${ALLOWED_BESIDE_STATUS}] fields are allowed ${where}`,
    `Move "${keyword}" into "spec", or remove it.`,
  );
}

export function checkRoot(root: SchemaNode, hasStatus: boolean): void {
  const { type = 'object', nullable, additionalProperties } = root.schema;
  if (hasStatus) checkRootBesideStatus(root);
  requireType(root, 'at the root');
  if (type !== 'object') root.at('type').invalid(type, 'must be object at the root', 'Write "type: object".');
  if (nullable) root.at('nullable').forbidden('nullable cannot be true at the root', 'Remove it.');
  if (additionalProperties !== undefined) {
    root
      .at('additionalProperties')
      .forbidden('must not be used at the root', `Remove it, or use "${PRESERVE}: true".`);
  }
  checkObjectFields(root);
  for (const name of Object.keys(OBJECT_FIELDS)) {
    const member = root.property(name);
    if (member) forbidDefaults([member], `in top-level ${name}`);
    if (member && name === 'metadata') checkRootMetadata(member);
  }
}
