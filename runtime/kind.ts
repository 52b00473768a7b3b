import type { FieldError } from './errors/field.js';
import { metaDefinitions } from './meta/definitions.js';
import { apiVersionOf, type ApiObject, type GroupVersionKind } from './meta/types.js';
import type { ProtobufCodec } from './protobuf/envelope.js';
import { compileCanonicalizer } from './schema/canonical.js';
import { link } from './schema/link.js';
import type { Move } from './schema/moves.js';
import { compileNormalizer, inCanonicalForm } from './schema/normalize.js';
import { loadRules, type RuleCheck } from './schema/rules/gate.js';
import type { Definitions, Dialect, Schema } from './schema/schema.js';
import { compileValidator, compileValueValidator } from './schema/validate.js';
import type { JsonObject } from './values/json.js';
import { lazy } from './values/lazy.js';

export interface KindDefinition extends GroupVersionKind {
  readonly listKind: string;
  readonly dialect: Dialect;
  /** Whether strategic merge patches are accepted. */
  readonly strategicMerge?: boolean;
  /** Whether the schema gives its fields protobuf numbers. */
  readonly protobuf?: boolean;
  /** Equal for two schemas that prune and default alike. */
  readonly fingerprint: string;
  readonly moves?: readonly Move[];
  readonly definitions?: Definitions;
  readonly schema: Schema;
}

/** One version of a kind, with its schema compiled on first use. */
export interface Kind extends KindDefinition {
  readonly apiVersion: string;
  readonly definitions: Definitions;
  /** The schema with every `$ref` resolved. @internal */
  linked(): Schema;
  /** Loads the code for protobuf when first called. @internal */
  protobufCodec(): Promise<ProtobufCodec>;
  /** Puts values into their declared forms, in place. */
  canonicalize(value: JsonObject): void;
  /** Prunes, defaults and canonicalizes in place, and adds the paths that it drops to `unknownFields`. */
  normalize(value: JsonObject, unknownFields?: string[]): void;
  /** Normalizes a value whose `apiVersion` and `kind` the caller checks. */
  decode(value: JsonObject, unknownFields?: string[]): ApiObject;
  /** Prunes in place, without defaults. */
  prune(value: JsonObject): void;
  /** With `old`, a fault in a value that has not changed is let through. */
  validate(object: ApiObject, old?: ApiObject): FieldError[];
  /** The same for `status` alone. */
  validateStatus(object: ApiObject, old?: ApiObject): FieldError[];
  /** The check of its `x-kubernetes-validations`, if it has any. @internal */
  rules(): Promise<RuleCheck> | undefined;
}

export function defineKind(definition: KindDefinition): Kind {
  const { dialect, kind, schema } = definition;
  const definitions = { ...metaDefinitions, ...definition.definitions };
  const linked = lazy(() => link({ ...schema, title: kind }, definitions));
  const canonicalizer = lazy(() => compileCanonicalizer(linked()));
  const normalizer = lazy(() =>
    inCanonicalForm(compileNormalizer(linked(), dialect), canonicalizer(), dialect),
  );
  const pruner = lazy(() => compileNormalizer(linked(), dialect, { defaults: false }));
  const validator = lazy(() => compileValidator(linked(), dialect));
  const statusValidator = lazy(() =>
    compileValueValidator(linked().properties?.status ?? {}, dialect, 'status'),
  );
  return {
    ...definition,
    apiVersion: apiVersionOf(definition),
    definitions,
    linked,
    protobufCodec: lazy(async () => (await import('./protobuf/envelope.js')).compileCodec(linked())),
    canonicalize: (value) => void canonicalizer()?.(value),
    normalize: (value, unknownFields) => normalizer()(value, unknownFields),
    decode(value, unknownFields) {
      normalizer()(value, unknownFields);
      // Normalizing leaves `metadata` an ObjectMeta.
      return value as ApiObject;
    },
    prune: (value) => pruner()(value),
    validate: (object, old) => validator()(object, old),
    rules: lazy(() => loadRules(linked())),
    validateStatus: ({ status }, old) =>
      status === undefined || (status === null && old?.status === undefined)
        ? []
        : statusValidator()(status, old?.status),
  };
}
