// Turns the syntax tree of a YAML document into a JSON value.
import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Alias,
  type ParsedNode,
  type Scalar,
  type YAMLMap,
} from 'yaml';
import { deepCopy, isObject, setOwn, type Json, type JsonObject } from '../values/json.js';
import { quote } from '../values/quote.js';
import { isDeeperThan, MAX_DEPTH, TOO_DEEP } from './depth.js';
import { printJson } from './json.js';
import { keyOf, resolvePlain, resolveTagged, type TypedScalar } from './yaml-scalars.js';
import { YamlFault } from './yaml-syntax.js';

/** Aliases may add about as much as a request can hold. A node weighs its text and a little more. */
const MAX_ALIASED_WEIGHT = 3 * 1024 * 1024;
const NODE_WEIGHT = 8;

export interface DuplicateKey {
  /** As a message shows it: in quotes if it is a string. */
  readonly shown: string;
  /** Whether either of the two came from a merge key. */
  readonly throughMerge: boolean;
  readonly keyOffset: number;
  readonly valueOffset: number;
}

/** Throws a `YamlFault` for what JSON cannot hold. The result shares no part with itself. */
export function toValue(root: ParsedNode | null, onDuplicate: (key: DuplicateKey) => void): Json {
  return new ValueBuilder(onDuplicate).build(root, 0);
}

/** The JSON key that a scalar stands for, if it is a valid one. */
export function keyOfNode(node: Scalar): string | undefined {
  const scalar = resolve(node);
  return typeof scalar === 'string' ? undefined : keyOf(scalar);
}

function resolve({ source = '', tag, type }: Scalar): TypedScalar | string {
  const text = source.toWellFormed();
  if (tag) return resolveTagged(text, tag);
  return type === 'PLAIN' ? resolvePlain(text) : { type: 'str', value: text };
}

function isMergeKey(node: ParsedNode): boolean {
  if (!isScalar(node) || node.source !== '<<') return false;
  return node.tag ? node.tag === 'tag:yaml.org,2002:merge' : node.type === 'PLAIN';
}

const fault = (node: ParsedNode, message: string) => new YamlFault(message, node.range[0]);

/** `value` is absent until the anchored node has been built. */
type Anchor = { value?: Json; weight: number };

type Member = [key: TypedScalar, value: Json | undefined];

class ValueBuilder {
  private readonly anchors = new Map<string, Anchor>();
  private weight = 0;
  private aliasedWeight = 0;

  constructor(private readonly onDuplicate: (key: DuplicateKey) => void) {}

  build(node: ParsedNode | null, depth: number): Json {
    if (node === null) return null;
    if (isAlias(node)) return this.expand(node, depth);
    if (!node.anchor) return this.content(node, depth);
    const anchor: Anchor = { weight: 0 };
    const weightBefore = this.weight;
    this.anchors.set(node.anchor, anchor);
    anchor.value = this.content(node, depth);
    anchor.weight = this.weight - weightBefore;
    return anchor.value;
  }

  private content(node: Exclude<ParsedNode, Alias.Parsed>, depth: number): Json {
    this.weight += NODE_WEIGHT;
    if (isScalar(node)) {
      const { value } = this.scalar(node);
      if (typeof value !== 'number' || Number.isFinite(value)) return value;
      throw fault(node, `unsupported value: ${Number.isNaN(value) ? 'NaN' : value > 0 ? '+Inf' : '-Inf'}`);
    }
    if (depth >= MAX_DEPTH) throw fault(node, TOO_DEEP);
    return isMap(node) ? this.object(node, depth) : node.items.map((item) => this.build(item, depth + 1));
  }

  private scalar(node: Scalar.Parsed): TypedScalar {
    const scalar = resolve(node);
    if (typeof scalar === 'string') throw fault(node, scalar);
    this.weight += node.source.length;
    return scalar;
  }

  private expand(alias: Alias.Parsed, depth: number): Json {
    const anchor = this.anchors.get(alias.source);
    if (!anchor) throw fault(alias, `unknown anchor '${alias.source}' referenced`);
    if (anchor.value === undefined) throw fault(alias, `anchor '${alias.source}' value contains itself`);
    this.weight += anchor.weight;
    this.charge(alias, anchor.weight);
    if (isDeeperThan(anchor.value, MAX_DEPTH - depth)) throw fault(alias, TOO_DEEP);
    return deepCopy(anchor.value);
  }

  /** Members are set in the order written, so a merge overrides the keys before it. */
  private object(node: YAMLMap.Parsed, depth: number): JsonObject {
    const object: JsonObject = {};
    const written = new Set<string>();
    for (const pair of node.items) {
      const isMerge = isMergeKey(pair.key);
      const members: Member[] = isMerge
        ? this.merged(pair.value ?? pair.key, depth)
        : [[this.key(pair.key, depth), this.build(pair.value, depth + 1)]];
      for (const [key, value] of members) {
        const name = keyOf(key);
        if (Object.hasOwn(object, name)) {
          this.onDuplicate({
            shown: key.type === 'str' ? quote(name) : name,
            throughMerge: isMerge || !written.has(name),
            keyOffset: pair.key.range[0],
            valueOffset: (pair.value ?? pair.key).range[0],
          });
        }
        if (!isMerge) written.add(name);
        setOwn(object, name, value);
      }
    }
    return object;
  }

  private key(node: ParsedNode, depth: number): TypedScalar {
    if (isScalar(node)) {
      const scalar = this.scalar(node);
      if (scalar.value === null) throw fault(node, 'invalid map key: null');
      if (node.anchor) this.build(node, depth);
      return scalar;
    }
    const value = this.build(node, depth + 1);
    if (typeof value === 'object') throw fault(node, `invalid map key: ${printJson(value)}`);
    return { type: 'str', value: String(value) };
  }

  /** The members that `<<` brings. Of several maps the first wins, so it comes last. */
  private merged(node: ParsedNode, depth: number): Member[] {
    const value = this.build(node, depth);
    const sources = isSeq(node) && Array.isArray(value) ? value.toReversed() : [value];
    if (!sources.every(isObject))
      throw fault(node, 'map merge requires map or sequence of maps as the value');
    const members = sources.flatMap((source) => Object.entries(source));
    // Merges within merges handle the same members again, which is aliasing by another name.
    this.charge(node, members.length * NODE_WEIGHT);
    return members.map(([name, member]) => [{ type: 'str', value: name }, member]);
  }

  private charge(node: ParsedNode, weight: number): void {
    this.aliasedWeight += weight;
    if (this.aliasedWeight > MAX_ALIASED_WEIGHT) throw fault(node, 'document contains excessive aliasing');
  }
}
