import type { ResourceQuota } from '../../generated/core/v1/types.js';
import { prefixOf } from '../../runtime/registry/collection.js';
import type { Scheme } from '../../runtime/scheme.js';
import { quantityOf, type Quantity } from '../../runtime/values/quantity.js';
import { slicesOf, storedObject } from '../stored/objects.js';
import { storeOf } from '../stored/store-of.js';
import { listOf, NOTHING, sum, ZERO } from './amounts.js';
import type { Evaluator } from './evaluator.js';
import { covers, evaluatorOf, scopesOf } from './evaluators.js';

/** A stored resource that counts towards some names of a quota. */
interface Source {
  /** Of its keys in the quota's namespace. */
  readonly prefix: string;
  readonly evaluator: Evaluator;
  readonly names: readonly string[];
}

interface Census {
  /** It lacks the names that nothing served counts towards. */
  readonly used: Record<string, string>;
  /** When it goes out of date, even without a write. */
  readonly lapsesAt: number;
}

export async function sourcesOf(scheme: Scheme, { metadata, spec }: ResourceQuota): Promise<Source[]> {
  const unclaimed = new Set(Object.keys(spec?.hard ?? {}));
  const sources: Source[] = [];
  for (const { group, resources } of scheme.groups.flatMap(({ versions }) => versions)) {
    for (const resource of resources.filter(({ namespaced }) => namespaced)) {
      const evaluator = evaluatorOf({ group, plural: resource.plural });
      const names = [...unclaimed].filter((name) => evaluator?.measures(name));
      const store = names.length > 0 && (await storeOf(scheme, resource));
      if (!evaluator || !store) continue;
      for (const name of names) unclaimed.delete(name);
      sources.push({ prefix: prefixOf(store.collection, metadata.namespace), evaluator, names });
    }
  }
  return sources;
}

/** Adds up what is stored now. Objects that are only counted are not read. */
export async function takeCensus(
  scheme: Scheme,
  quota: ResourceQuota,
  sources: readonly Source[],
): Promise<Census> {
  const { storage } = scheme.backend;
  const [revision, now] = [await storage.revision(), scheme.backend.now()];
  const used = new Map<string, Quantity>();
  let lapsesAt = Infinity;

  async function weigh({ prefix, evaluator }: Source) {
    let total = NOTHING;
    for await (const records of slicesOf(storage, prefix, revision)) {
      const objects = records
        .map((record) => storedObject(record))
        .filter((each) => covers(quota, evaluator, each));
      total = sum([total, ...objects.map((object) => evaluator.usage(object, now))]);
      const lapses = objects.flatMap((object) => evaluator.lapsesAt?.(object) ?? []);
      lapsesAt = Math.min(lapsesAt, ...lapses.filter((time) => time > now));
    }
    return total;
  }
  async function count({ prefix, names }: Source) {
    const objects = scopesOf(quota).length > 0 ? 0 : await storage.count(prefix, { revision });
    return new Map(names.map((name) => [name, quantityOf(BigInt(objects))]));
  }

  for (const source of sources) {
    const total = await (source.evaluator.weighsUpdate ? weigh(source) : count(source));
    for (const name of source.names) used.set(name, total.get(name) ?? ZERO);
  }
  return { used: listOf(used), lapsesAt };
}
