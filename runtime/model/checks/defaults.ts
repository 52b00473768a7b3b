import * as field from '../../errors/field.js';
import type { FieldError } from '../../errors/field.js';
import { StatusError } from '../../errors/status-error.js';
import { UserError } from '../../errors/user-error.js';
import { metaDefinitions } from '../../meta/definitions.js';
import { link } from '../../schema/link.js';
import { compileNormalizer } from '../../schema/normalize.js';
import { COMPILE_ERROR, compileRulePass } from '../../schema/rules/pass.js';
import type { Definitions, Schema } from '../../schema/schema.js';
import { compileValueValidator } from '../../schema/validate.js';
import { deepCopy, type Json } from '../../values/json.js';
import { reachable, type SchemaNode } from '../schema-node.js';

const EMBEDDED = 'x-kubernetes-embedded-resource';

interface Setting {
  /** Whether Kubernetes checks a default here at all. */
  readonly isStrict: boolean;
  /** Within the metadata of an embedded resource, whose fields need no schema. */
  readonly isMetadata: boolean;
}

/** The paths that pruning drops from a value. It throws if the value cannot be pruned and defaulted at all. */
function unknownFieldsOf(value: Json, linked: Schema): string[] {
  if (typeof value !== 'object') return [];
  const paths: string[] = [];
  compileNormalizer({ properties: { default: linked } }, 'custom')({ default: deepCopy(value) }, paths);
  return paths;
}

/** A default must pass its rules as an update of itself, and as a new value. A broken rule is reported elsewhere. */
function faultsOf(value: Json, linked: Schema, path: string): FieldError[] {
  const faults = compileValueValidator(linked, 'custom', path)(value);
  if (faults.length > 0) return faults;
  const pass = compileRulePass(linked, { field: path });
  const { errors } = pass(value, value);
  return (errors.length > 0 ? errors : pass(value).errors).filter(
    ({ message }) => !message.includes(COMPILE_ERROR),
  );
}

function checkDefault(node: SchemaNode, linked: Schema, { isStrict, isMetadata }: Setting): void {
  const value = linked.default ?? null;
  const place = node.at('default');
  const report = (error: FieldError, advice: string, isError: boolean) =>
    isStrict && isError ? place.error(error, advice) : place.warn(error.message, advice);

  try {
    const unknown = isMetadata ? [] : unknownFieldsOf(value, linked);
    if (unknown.length > 0) {
      const error = field.invalid(place.field, value, 'must not have unknown fields');
      const advice = `Remove ${unknown.join(', ')}, or add to the schema.`;
      report(
        error,
        advice,
        unknown.some((path) => !path.includes('.metadata.')),
      );
    }
  } catch (error) {
    if (!(error instanceof UserError || error instanceof StatusError)) throw error;
    return place.invalid(value, error.message, 'Change or remove the default.');
  }
  for (const error of faultsOf(value, linked, place.field)) {
    const within = error.field.slice(place.field.length);
    report(
      error,
      `Change default${within}, or the schema that it breaks.`,
      error.reason !== 'FieldValueDuplicate',
    );
  }
}

/**
 * A default must be valid as it is written, and lose nothing to pruning. What Kubernetes overlooks only warns:
 * defaults under `additionalProperties`, duplicates in a list, and unknown fields of metadata.
 */
export function checkDefaults(root: SchemaNode, definitions: Definitions): void {
  const schemasOf = (nodes: SchemaNode[]) => new Set(nodes.map(({ written }) => written.schema));
  const all = reachable([root], (node) => node.members());
  const strict = schemasOf(reachable([root], (node) => node.declaredMembers()));
  const embeddedMetadata = all.flatMap((node) => (node.schema[EMBEDDED] && node.property('metadata')) || []);
  const inMetadata = schemasOf(reachable(embeddedMetadata, (node) => node.members()));

  const defaulted = all.filter(({ schema }) => schema.default !== undefined);
  // Linked together, so that what they share is linked once.
  const { allOf: linked = [] } = link(
    { allOf: [...schemasOf(defaulted)] },
    { ...definitions, ...metaDefinitions },
  );
  defaulted.forEach((node, index) => {
    const { schema } = node.written;
    checkDefault(node, linked[index] ?? {}, {
      isStrict: strict.has(schema),
      isMetadata: inMetadata.has(schema),
    });
  });
}
