import { setImmediate as nextTurn } from 'node:timers/promises';
import type { CustomResourceDefinition as Crd } from '../../generated/apiextensions.k8s.io/v1/types.js';
import { perform } from '../../runtime/client/call.js';
import type { Client } from '../../runtime/client/client.js';
import { qualify, type GroupResource } from '../../runtime/errors/status-error.js';
import type { Exchange } from '../../runtime/http/exchange.js';
import { beginStream, closeSignal, writeChunk, writeHead } from '../../runtime/http/respond.js';
import { Store } from '../../runtime/registry/store.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { cached } from '../../runtime/values/lazy.js';
import { ROOT, slicesOf, storedObject } from '../stored/objects.js';
import { CRD_PREFIX } from '../crds/catalog.js';
import { CREDENTIALS } from '../replicas/credential-keys.js';
import { remainingTtl } from './backup.js';

/** So many rewrites share a commit. */
const BATCH = 64;
const MAX_PASSES = 4;
const CRDS = '/apis/apiextensions.k8s.io/v1/customresourcedefinitions';

export interface Tally {
  readonly resource: string;
  stored: number;
  rewritten: number;
  failed: number;
  /** Why the first of them failed. */
  failure?: string;
  /** Its kind is not served, so only its encryption was brought up to date. */
  unserved?: boolean;
  /** What its CRD's `status.storedVersions` was trimmed to. */
  storedVersion?: string;
}

interface Migration {
  /** Lists keys, also of records that cannot be decrypted. */
  readonly atRest: Storage;
  readonly scheme: Scheme;
  readonly client: Client;
}

type Tallies = Map<string, Tally>;

const tallyOf = (tallies: Tallies, resource: string) =>
  cached(tallies, resource, (): Tally => ({ resource, stored: 0, rewritten: 0, failed: 0 }));

function fail(tally: Tally, what: string, error: unknown): void {
  tally.failed++;
  tally.failure ??= `${what}: ${error instanceof Error ? error.message : String(error)}`;
}

function resourceOf(key: string): GroupResource {
  const [, , group = '', plural = ''] = key.split('/');
  return { group: group === 'core' ? '' : group, plural };
}

/** The store of any served version: all write the same bytes. */
async function storeOf(scheme: Scheme, { group, plural }: GroupResource): Promise<Store | undefined> {
  for (const version of scheme.groups.find(({ name }) => name === group)?.versions ?? []) {
    const routes = (await scheme.service(version, plural))?.routes ?? [];
    const store = routes.map(({ handler }) => handler.endpoint).find((each) => each instanceof Store);
    if (store) return store;
  }
  return undefined;
}

/** Decides on the latest record, as any update does, so that no other write is undone. */
async function rewrite(scheme: Scheme, key: string, resource: GroupResource, tally: Tally): Promise<boolean> {
  const change = await scheme.backend.storage.guaranteedUpdate(key, async (record) => {
    if (!record) return 'keep';
    const store = await storeOf(scheme, resource);
    if (!store && resource.group !== CREDENTIALS.group) tally.unserved = true;
    // The server's own records have no fingerprint. Leases are renewed so, and every pass would find them anew.
    const upgraded = record.fingerprint ? await store?.collection.codec.upgrade(record) : undefined;
    if (!upgraded && !record.stale) return 'keep';
    const { value, fingerprint, claims } = upgraded ?? record;
    return { value, fingerprint, claims, ttl: remainingTtl(record) };
  });
  return change !== undefined;
}

/** Visits every record once, and gives the resources in which it rewrote any. */
async function pass({ atRest, scheme }: Migration, tallies: Tallies, progress: () => Promise<void>) {
  const touched = new Set<Tally>();
  for (const tally of tallies.values()) Object.assign(tally, { stored: 0, failed: 0, failure: undefined });
  async function visit({ key }: { key: string }) {
    const resource = resourceOf(key);
    const tally = tallyOf(tallies, qualify(resource.plural, resource.group));
    tally.stored++;
    if (!(await rewrite(scheme, key, resource, tally).catch((error: unknown) => fail(tally, key, error))))
      return;
    tally.rewritten++;
    touched.add(tally);
  }
  let after: string | undefined;
  do {
    const page = await atRest.list(ROOT, { revision: await atRest.revision(), after, limit: BATCH });
    await Promise.all(page.records.map(visit));
    await progress();
    after = page.next;
  } while (after !== undefined);
  return touched;
}

/** The CRDs that list former versions as stored, and whose storage version is the one now being written. */
async function trimmable({ atRest, scheme }: Migration): Promise<{ crd: Crd; version: string }[]> {
  const found = [];
  for await (const records of slicesOf(atRest, CRD_PREFIX)) {
    for (const { key } of records) {
      // What fails here fails in the pass too, which reports it.
      const record = await scheme.backend.storage.get(key).catch(() => undefined);
      const crd = record && storedObject<Crd>(record);
      if (!crd || (crd.status?.storedVersions?.length ?? 0) < 2) continue;
      const resource = { group: crd.spec.group, plural: crd.spec.names.plural };
      const version = (await storeOf(scheme, resource).catch(() => undefined))?.versions.stored.version;
      const isWritten = crd.spec.versions?.some(({ name, storage }) => storage && name === version);
      if (version && isWritten && !scheme.isFixed(resource)) found.push({ crd, version });
    }
  }
  return found;
}

/** Fails if the CRD's spec has changed since it was read. */
function trim(client: Client, { metadata }: Crd, version: string): Promise<unknown> {
  return perform(client, {
    method: 'PATCH',
    path: `${CRDS}/${metadata.name}/status?fieldManager=kube-apiserver`,
    contentType: 'application/json-patch+json',
    body: [
      { op: 'test', path: '/metadata/uid', value: metadata.uid },
      { op: 'test', path: '/metadata/generation', value: metadata.generation },
      { op: 'replace', path: '/status/storedVersions', value: [version] },
    ],
  });
}

/** Goes on until a pass finds nothing to do, which catches writes that were under way in an older form. */
async function migrate(migration: Migration, progress: () => Promise<void>): Promise<Tally[]> {
  const tallies: Tallies = new Map();
  const crds = await trimmable(migration);
  for (let passes = 1; ; passes++) {
    await migration.atRest.catchUp?.();
    const touched = await pass(migration, tallies, progress);
    if (passes < MAX_PASSES && touched.size > 0) continue;
    for (const tally of touched)
      fail(tally, tally.resource, 'another replica still writes an older version or key');
    break;
  }
  for (const { crd, version } of crds) {
    const tally = tallyOf(tallies, crd.metadata.name ?? '');
    if (tally.failed > 0 || tally.unserved) continue;
    await trim(migration.client, crd, version).then(
      () => (tally.storedVersion = version),
      (error: unknown) => fail(tally, 'status.storedVersions was not trimmed', error),
    );
  }
  return [...tallies.values()];
}

/** Answers with line breaks while it works, and then with `{"resources":[…]}`. It stops if the client leaves. */
export async function sendMigration(ctx: Exchange, migration: Migration): Promise<void> {
  const closed = closeSignal(ctx);
  const ended = () => closed.aborted || ctx.state.endings.some(({ aborted }) => aborted);
  writeHead(ctx, 200, 'application/json');
  beginStream(ctx);
  try {
    const resources = await migrate(migration, async () => {
      await writeChunk(ctx, Buffer.from('\n'), closed);
      await nextTurn();
      if (ended()) throw new Error('the migration was cut short');
    });
    ctx.res.end(JSON.stringify({ resources }));
  } catch (error) {
    if (!ended()) throw error;
    ctx.res.destroy();
  }
}
