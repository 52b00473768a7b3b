// The `custom` dialect: drop unknown fields and nulls, and fill in defaults. Types are left to validation.
import * as field from '../errors/field.js';
import { badRequest, StatusError } from '../errors/status-error.js';
import { deepCopy, getOwn, setOwn, type Json, type JsonObject } from '../values/json.js';
import { compileDecoder } from './decode.js';
import { defaultSupplier } from './defaults.js';
import { Findings } from './findings.js';
import { lazyCompiler, type Compiled } from './lazy.js';
import { resourceFields } from './resource-fields.js';
import type { Schema } from './schema.js';
import { joinPaths, spellPath, type Step } from './steps.js';
import { inKeyOrder } from './wordings.js';

interface Walk {
  readonly steps: Step[];
  readonly unknown?: Record<'content' | 'embeddedMetadata', Findings<string>>;
}

type Prune<T = JsonObject | Json[]> = (value: T, walk: Walk) => void;
type Compile = (node: Schema) => Compiled<Parameters<Prune>>;

/** A place for a value: a property, the values of a map or the items of a list. */
interface Slot {
  readonly pruner: Compiled<Parameters<Prune>>;
  readonly nullable: boolean;
  readonly makeDefault: (() => Json) | undefined;
}

/** Stands in where a schema is silent: any value may be there, but no field of it is known. */
const UNDECLARED: Schema = { nullable: true };
const PRESERVED: Schema = { nullable: true, 'x-kubernetes-preserve-unknown-fields': true };

function compileSlot(node: Schema, compile: Compile): Slot {
  const pruner = compile(node);
  const supply = () => {
    const value = deepCopy(node.default ?? null);
    if (typeof value === 'object' && value !== null) pruner.run(value, { steps: [] });
    return value;
  };
  const makeDefault = (node.default ?? null) === null ? undefined : defaultSupplier(supply);
  return { pruner, nullable: node.nullable === true, makeDefault };
}

function descend({ pruner }: Slot, value: JsonObject | Json[], step: Step, walk: Walk): void {
  walk.steps.push(step);
  pruner.run(value, walk);
  walk.steps.pop();
}

function compileList(node: Schema, compile: Compile): Prune<Json[]> {
  const preserves = node['x-kubernetes-preserve-unknown-fields'];
  if (preserves && !node.items) return () => {};
  const items = node.items ?? UNDECLARED;
  const inherits = preserves && !items['x-kubernetes-preserve-unknown-fields'];
  const slot = compileSlot(
    inherits ? { ...items, 'x-kubernetes-preserve-unknown-fields': true } : items,
    compile,
  );
  return (list, walk) => {
    for (let index = 0; index < list.length; index++) {
      const item = list[index];
      if (typeof item !== 'object') continue;
      if (item !== null) descend(slot, item, index, walk);
      else if (!slot.nullable && slot.makeDefault) list[index] = slot.makeDefault();
    }
  };
}

function otherMembersOf(node: Schema): Schema | undefined {
  const { additionalProperties } = node;
  if (typeof additionalProperties === 'object') return additionalProperties;
  if (additionalProperties !== undefined) return UNDECLARED;
  return node['x-kubernetes-preserve-unknown-fields'] ? PRESERVED : undefined;
}

function compileObject(node: Schema, compile: Compile): Prune<JsonObject> {
  const others = otherMembersOf(node);
  if (others === PRESERVED && !node.properties) return () => {};
  const otherSlot = others && compileSlot(others, compile);
  const slots = new Map(
    Object.entries(node.properties ?? {}).map(([name, child]) => [name, compileSlot(child, compile)]),
  );
  const defaults = [...slots].flatMap(([name, { makeDefault }]) =>
    makeDefault ? [{ name, makeDefault }] : [],
  );
  return (object, walk) => {
    for (const key in object) {
      const member = object[key];
      if (member === undefined) continue;
      const declared = slots.get(key);
      const slot = declared ?? otherSlot;
      if (!slot) {
        delete object[key];
        walk.unknown?.content.add(() => spellPath([...walk.steps, key], 'dotted'));
      } else if (member !== null) {
        if (typeof member === 'object') descend(slot, member, declared ? key : { key }, walk);
      } else if (!slot.nullable) {
        if (slot.makeDefault) setOwn(object, key, slot.makeDefault());
        else delete object[key];
      }
    }
    for (const { name, makeDefault } of defaults) {
      if (getOwn(object, name) === undefined) setOwn(object, name, makeDefault());
    }
  };
}

/** Prunes a resource but for `apiVersion`, `kind` and `metadata`, which it only defaults if absent. */
function compileContent(node: Schema, compile: Compile): Prune<JsonObject> {
  const kept = Object.entries(resourceFields(node)).map(([name, standard]): [string, Schema] => {
    const fallback =
      standard.default === undefined ? null : compileDecoder(standard)(deepCopy(standard.default));
    return [name, { ...PRESERVED, default: fallback }];
  });
  return compileObject({ ...node, properties: { ...node.properties, ...Object.fromEntries(kept) } }, compile);
}

function compileEmbedded(node: Schema, compile: Compile): Prune<JsonObject> {
  const decodeMetadata = compileDecoder(resourceFields(node).metadata);
  const pruneContent = compileContent(node, compile);
  return (resource, walk) => {
    const pathOf = (name: string) => joinPaths(spellPath(walk.steps, 'bracketed'), name);
    const refusal = (name: string, why: string) =>
      badRequest(field.summarize([field.invalid(pathOf(name), inKeyOrder(resource[name]), why)]));

    for (const name of ['apiVersion', 'kind']) {
      if (resource[name] !== undefined && typeof resource[name] !== 'string')
        throw refusal(name, 'must be a string');
    }
    const unknown: string[] = [];
    try {
      // A copy, so that a refusal shows the metadata as it came.
      if (resource.metadata !== undefined)
        resource.metadata = decodeMetadata(deepCopy(resource.metadata), unknown);
    } catch (error) {
      throw error instanceof StatusError ? refusal('metadata', error.message) : error;
    }
    for (const path of unknown) walk.unknown?.embeddedMetadata.add(() => pathOf(`metadata.${path}`));
    pruneContent(resource, walk);
  };
}

function compileNode(node: Schema, compile: Compile): Prune {
  const pruneList = compileList(node, compile);
  const pruneObject = (node['x-kubernetes-embedded-resource'] ? compileEmbedded : compileObject)(
    node,
    compile,
  );
  return (value, walk) => (Array.isArray(value) ? pruneList(value, walk) : pruneObject(value, walk));
}

/** Normalizes a whole resource in the `custom` dialect. */
export function compilePruner(root: Schema): (resource: JsonObject, unknownFields?: string[]) => void {
  const compile: Compile = lazyCompiler((node) => compileNode(node, compile));
  const decodeMetadata = compileDecoder(resourceFields(root).metadata);
  const pruneContent = compileContent(root, compile);
  return (resource, unknownFields) => {
    const inMetadata: string[] = [];
    resource.metadata = decodeMetadata(resource.metadata ?? null, unknownFields && inMetadata);
    if (!unknownFields) return pruneContent(resource, { steps: [] });

    const unknown = { content: new Findings<string>(), embeddedMetadata: new Findings<string>() };
    pruneContent(resource, { steps: [], unknown });
    unknownFields.push(
      ...inMetadata.sort().map((path) => `metadata.${path}`),
      ...unknown.content.list.sort(),
      ...unknown.embeddedMetadata.list.sort(),
    );
  };
}
