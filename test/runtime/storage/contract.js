import { getEventListeners } from 'node:events';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { checkAgainstModel } from './model.js';
import { changesOf, content, listAll, put, summary, textOf, watching } from './records.js';

/**
 * What every back end must do. `open(options)` gives an empty `Storage`, and nothing else is used.
 * With `ownClock`, times to live go by a clock that no test can move.
 */
export function describeStorageContract(open, { ownClock = false } = {}) {
  let storage;
  beforeEach(async () => {
    storage = await open({ compactionInterval: 0 });
  });
  afterEach(() => storage?.close());

  const createAll = (keys, text = 'x') => Promise.all(keys.map((key) => storage.create(key, content(text))));
  const numbered = (prefix, length) => Array.from({ length }, (_, i) => prefix + String(i).padStart(5, '0'));
  const keysOf = (records) => records.map(({ key }) => key);
  const remove = (key) => storage.guaranteedUpdate(key, async () => 'delete');
  const failure = (code) => ({ name: 'StorageError', code });

  describe('claims', () => {
    const claiming = (...claims) => ({ ...content('x'), claims });
    const rewrite = (key, next) => storage.guaranteedUpdate(key, async () => next);
    const holders = (...claims) => Promise.all(claims.map((claim) => storage.holderOf(claim)));

    test('a write with a held claim changes nothing', async () => {
      const { revision } = await storage.create('/a/1', claiming('é'));
      const refusal = { name: 'ClaimHeld', claim: 'é', holder: '/a/1' };
      await expect(storage.create('/a/2', claiming('free', 'é'))).rejects.toMatchObject(refusal);
      await expect(rewrite('/a/2', claiming('é'))).rejects.toMatchObject(refusal);
      expect(await holders('é', 'free', '')).toEqual(['/a/1', undefined, undefined]);
      expect(await storage.revision()).toBe(revision);
      expect(textOf(await storage.get('/a/1'))).toBe('x');
    });

    test('an update swaps claims, compaction keeps them, and a delete releases them', async () => {
      await storage.create('/a/1', claiming('p', 'q'));
      await storage.compact((await rewrite('/a/1', claiming('q', 'r', 'r'))).revision);
      expect(await holders('p', 'q', 'r')).toEqual([undefined, '/a/1', '/a/1']);
      await remove('/a/1');
      expect(await holders('q', 'r')).toEqual([undefined, undefined]);
    });

    test('one of many racing writes gets each claim', async () => {
      const racing = numbered('/a/', 60).map((key, i) => storage.create(key, claiming(`c${i % 3}`)));
      const won = (await Promise.allSettled(racing)).flatMap(({ value }) => value?.key ?? []);
      expect(won).toEqual(await holders('c0', 'c1', 'c2'));
    });

    test('a claim that cannot be stored is refused', async () => {
      await expect(storage.create('/a/1', claiming('a\0b'))).rejects.toThrow(RangeError);
    });
  });

  if (!ownClock)
    describe('times to live', () => {
      let time;
      beforeEach(async () => {
        await storage.close();
        time = 1e12;
        storage = await open({ compactionInterval: 0, now: () => time });
      });
      const lasting = (ttl) => ({ ...content('x'), ttl });
      const rewrite = (key, next) => storage.guaranteedUpdate(key, async () => next);

      /** Moves the clock, and gives the keys of the next `count` deletes. */
      async function deletedAfter(seconds, count) {
        const after = await storage.revision();
        time += seconds * 1000;
        await put(storage, '/tick/x', 'x');
        const changes = await changesOf(storage, '/a/', { after, until: after + 1 + count });
        return keysOf(changes.filter(({ current }) => !current));
      }

      test('an expiry releases claims', async () => {
        await storage.create('/a/x', { ...lasting(60), claims: ['p'] });
        expect(await deletedAfter(60, 1)).toEqual(['/a/x']);
        expect(await storage.holderOf('p')).toBeUndefined();
      });

      test('keys are deleted as their times come, and watchers see it', async () => {
        const keys = numbered('/a/', 300);
        await storage.create('/a/late', lasting(61));
        await Promise.all(keys.map((key) => storage.create(key, lasting(60))));
        expect(await deletedAfter(60, keys.length)).toEqual(keys);
        expect(textOf(await storage.get('/a/late'))).toBe('x');
        expect(await deletedAfter(1, 1)).toEqual(['/a/late']);
      });

      test('only the last write of a key counts', async () => {
        const keys = ['/a/renewed', '/a/freed', '/a/recreated', '/a/left'];
        for (const key of keys) await storage.create(key, lasting(60));
        time += 30_000;
        await rewrite('/a/renewed', lasting(60));
        await rewrite('/a/freed', content('x'));
        await remove('/a/recreated');
        await storage.create('/a/recreated', content('x'));
        await storage.compact(await storage.revision());
        expect(await deletedAfter(30, 1)).toEqual(['/a/left']);
        expect(await deletedAfter(30, 1)).toEqual(['/a/renewed']);
      });
    });

  test.each([0, 0.5, NaN])('%d seconds to live are refused', async (ttl) => {
    await expect(storage.create('/a/x', { ...content('x'), ttl })).rejects.toThrow('time to live');
  });

  describe('writes', () => {
    test('a created record can be read, at the next revision', async () => {
      const before = await storage.revision();
      const created = await storage.create('/a/x', content('one', 'v1'));
      expect(before).toBeGreaterThanOrEqual(1);
      expect(created).toEqual({ key: '/a/x', revision: before + 1, ...content('one', 'v1') });
      expect(await storage.get('/a/x')).toEqual(created);
      expect(await storage.revision()).toBe(before + 1);
    });

    test('of racing creates one wins, and the losers can read it', async () => {
      const race = (text) =>
        storage.create('/a/x', content(text)).then(
          (record) => ({ record }),
          async (error) => ({ code: error.code, record: await storage.get('/a/x') }),
        );
      const results = await Promise.all(['1', '2', '3', '4'].map(race));
      expect(results.filter(({ code }) => code === 'KeyExists')).toHaveLength(3);
      for (const { record } of results) expect(record).toEqual(await storage.get('/a/x'));
    });

    test('an update reports what it replaced', async () => {
      const previous = await storage.create('/a/x', content('one'));
      const change = await put(storage, '/a/x', 'two');
      const current = await storage.get('/a/x');
      expect(textOf(current)).toBe('two');
      expect(change).toEqual({ key: '/a/x', revision: previous.revision + 1, current, previous });
    });

    test('racing updates lose nothing', async () => {
      const increment = async (current) => content(String(Number(textOf(current) ?? 0) + 1));
      await Promise.all(Array.from({ length: 20 }, () => storage.guaranteedUpdate('/a/x', increment)));
      expect(textOf(await storage.get('/a/x'))).toBe('20');
    });

    test('an update is decided again when the key was deleted meanwhile', async () => {
      await put(storage, '/a/x', 'one');
      const seen = [];
      await storage.guaranteedUpdate('/a/x', async (current) => {
        if (seen.push(textOf(current)) === 1) await remove('/a/x');
        return content('two');
      });
      expect(seen).toEqual(['one', undefined]);
    });

    test('keeping, deleting nothing and throwing write nothing', async () => {
      const { revision } = await put(storage, '/a/x', 'one');
      expect(await storage.guaranteedUpdate('/a/x', async () => 'keep')).toBeUndefined();
      expect(await remove('/a/absent')).toBeUndefined();
      await expect(storage.guaranteedUpdate('/a/x', () => Promise.reject(new Error('no')))).rejects.toThrow(
        'no',
      );
      expect(await storage.revision()).toBe(revision);
    });

    test('a delete holds only at the revision it names', async () => {
      const stale = await put(storage, '/a/x', 'one');
      const { current, revision } = await put(storage, '/a/x', 'two');
      expect(await storage.delete('/a/x', stale.revision)).toBeUndefined();
      const results = await Promise.all([storage.delete('/a/x', revision), storage.delete('/a/x', revision)]);
      expect(results.filter(Boolean)).toEqual([{ key: '/a/x', revision: revision + 1, previous: current }]);
      expect(await storage.get('/a/x')).toBeUndefined();
      expect(textOf(await storage.create('/a/x', content('three')))).toBe('three');
    });

    test('values of any size stay intact while they are held', async () => {
      const values = [0, 1, 5000, 70_000, 3_000_000, 9].map((size, i) => Buffer.alloc(size, `${i}\xff`));
      const fingerprint = 'f'.repeat(255);
      const held = [];
      for (const [i, value] of values.entries()) {
        await storage.create(`/a/${i}`, { value, fingerprint });
        held.push(await storage.get(`/a/${i}`));
        await remove(`/a/${i}`);
        await storage.compact(await storage.revision());
      }
      expect(held.map((record, i) => record.value.equals(values[i]))).not.toContain(false);
      expect(held.map((record) => record.fingerprint)).toEqual(values.map(() => fingerprint));
    });
  });

  describe('keys', () => {
    test('are ordered by their UTF-8 bytes', async () => {
      const names = ['\x01', '-', '/', '0', 'a', 'a/b', 'é', '日'.repeat(230), '\uffff', '😀', '😁'];
      const keys = names.map((name) => `/a/${name}`);
      await createAll([...keys.toReversed(), '/a', '/a0', '/a-b/x', '/ab/x']);
      const revision = await storage.revision();
      expect(keysOf(await listAll(storage, '/a/', { revision, limit: 2 }))).toEqual(keys);
      expect(await storage.count('/a/', { revision, after: '/a/\uffff' })).toBe(2);
    });

    test.each([
      ['is far too long', 'x'.repeat(100_000)],
      ['is too long in bytes', '日'.repeat(1500)],
      ['holds NUL', 'x\0y'],
      ['holds half a character', '\ud800'],
    ])('nothing is found under one that %s', async (_, name) => {
      const after = await storage.revision();
      await createAll(['/a/x', '/a/\ufffd', '/a/\ufffd/x']);
      const revision = await storage.revision();
      const key = `/a/${name}`;
      expect(await storage.get(key)).toBeUndefined();
      expect(await storage.delete(key, revision)).toBeUndefined();
      expect(await storage.list(`${key}/`, { revision })).toEqual({ records: [] });
      expect(await storage.list('/a/', { revision, keys: [key] })).toEqual({ records: [] });
      expect(await storage.count(`${key}/`, { revision })).toBe(0);
      expect(await changesOf(storage, `${key}/`, { after, until: revision })).toEqual([]);
    });

    test('one that cannot be stored fails only its own write', async () => {
      const writes = ['/a/x', `/a/${'x'.repeat(5000)}`, '/a/y'].map((key) =>
        storage.create(key, content('')),
      );
      const results = await Promise.allSettled(writes);
      expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
    });
  });

  describe('lists', () => {
    test('show a revision as it stood', async () => {
      const records = await createAll(['/a/1', '/a/2', '/a/3']);
      const revision = await storage.revision();
      await put(storage, '/a/1', 'changed');
      await remove('/a/2');
      await remove('/a/3');
      await createAll(['/a/0', '/a/3']);
      expect(await storage.list('/a/', { revision })).toEqual({ records });
      expect(await storage.count('/a/', { revision })).toBe(3);
      expect(await storage.count('/a/', { revision: revision + 3 })).toBe(1);
    });

    test('go on from a key, inside the prefix or outside it', async () => {
      await createAll(['/0/1', '/a/1', '/a/2', '/b/1']);
      const revision = await storage.revision();
      const from = async (after) => keysOf(await listAll(storage, '/a/', { revision, after }));
      expect(await from('/a/1')).toEqual(['/a/2']);
      expect(await from('/a/11')).toEqual(['/a/2']);
      expect(await from('/0/')).toEqual(['/a/1', '/a/2']);
      expect(await from('')).toEqual(['/a/1', '/a/2']);
      expect(await from('/b/')).toEqual([]);
    });

    test('can be kept to given keys', async () => {
      await createAll(['/a/1', '/a/2', '/a/3', '/a/4']);
      const range = { revision: await storage.revision(), keys: ['/a/0', '/a/1', '/a/3', '/a/4'], limit: 1 };
      await remove('/a/3');
      expect(keysOf(await listAll(storage, '/a/', range))).toEqual(['/a/1', '/a/3', '/a/4']);
    });

    test('bound the bytes of a page', async () => {
      const keys = numbered('/a/', 20);
      await createAll(keys, 'x'.repeat(500_000));
      const revision = await storage.revision();
      expect((await storage.list('/a/', { revision })).records.length).toBeLessThan(20);
      expect(keysOf(await listAll(storage, '/a/', { revision }))).toEqual(keys);
    });

    test('get past thousands of keys that did not exist yet', async () => {
      const { revision } = await storage.create('/a/last', content('x'));
      await createAll(numbered('/a/', 5000));
      expect(keysOf(await listAll(storage, '/a/', { revision }))).toEqual(['/a/last']);
      expect(await storage.count('/a/', { revision })).toBe(1);
      expect(await storage.count('/a/', { revision: revision + 4990 })).toBe(4991);
      expect(await storage.count('/a/', { revision: revision + 5000 })).toBe(5001);
    });
  });

  describe('watches', () => {
    test('give past changes and then new ones, under the prefix only', async () => {
      const after = await storage.revision();
      const past = [await put(storage, '/a/x', '1'), await put(storage, '/a/x', '2')];
      await put(storage, '/ab/x', 'other');
      const seen = changesOf(storage, '/a/', { after, until: after + 6 });
      const live = [await remove('/a/x'), await put(storage, '/a/b/c', '3')];
      await put(storage, '/b/x', 'other');
      await put(storage, '/a/x', 'too late');
      expect(await seen).toEqual([...past, ...live]);
    });

    test('share one change between those that keep up', async () => {
      const after = await storage.revision();
      const batches = ['/', '/a/', '/a/'].map((prefix) => watching(storage, prefix, { after }).next());
      await put(storage, '/a/x', '1');
      const changes = (await Promise.all(batches)).map(({ value }) => value.changes[0]);
      expect(changes.map(summary)).toEqual(Array(3).fill(`${after + 1} /a/x - 1`));
      expect(new Set(changes).size).toBe(1);
    });

    test('can start at a revision to come', async () => {
      const after = (await storage.revision()) + 2;
      const seen = changesOf(storage, '/a/', { after, until: after + 1 });
      for (const text of ['1', '2', '3']) await put(storage, '/a/x', text);
      expect((await seen).map(summary)).toEqual([`${after + 1} /a/x 2 3`]);
    });

    test('report progress while other keys change', async () => {
      const watch = watching(storage, '/a/', { after: await storage.revision(), progressInterval: 1 });
      const { revision } = await put(storage, '/b/x', '1');
      let batch;
      do batch = (await watch.next()).value;
      while (batch.revision < revision);
      expect(batch).toEqual({ changes: [], revision });
      expect((await watch.next()).value).toEqual({ changes: [], revision });
    });

    test.each([
      ['many changes', 5000, 'x'],
      ['large changes', 40, 'x'.repeat(500_000)],
    ])('give a stalled reader %s, each once, in bounded batches', async (_, length, text) => {
      const after = await storage.revision();
      const watch = watching(storage, '/a/', { after });
      await createAll(numbered('/a/', length), text);
      const revisions = [];
      while (revisions.length < length) {
        const { changes } = (await watch.next()).value;
        expect(changes.length).toBeLessThan(length);
        revisions.push(...changes.map(({ revision }) => revision));
      }
      expect(revisions).toEqual(Array.from({ length }, (_, i) => after + 1 + i));
      const change = await put(storage, '/a/live', '1');
      expect((await watch.next()).value.changes).toEqual([change]);
    });

    test.each(['return', 'abort', 'close'])('end on %s while a read is pending', async (how) => {
      const controller = new AbortController();
      const { signal } = controller;
      const watch = watching(storage, '/a/', { after: await storage.revision(), signal });
      const pending = watch.next();
      await { return: () => watch.return(), abort: () => controller.abort(), close: () => storage.close() }[
        how
      ]();
      expect((await pending).done).toBe(true);
      expect((await watch.next()).done).toBe(true);
      expect(getEventListeners(signal, 'abort')).toEqual([]);
    });

    test('give nothing once the signal has fired', async () => {
      const { revision } = await put(storage, '/a/x', '1');
      expect(await changesOf(storage, '/a/', { after: revision - 1, signal: AbortSignal.abort() })).toEqual(
        [],
      );
    });
  });

  describe('compaction', () => {
    test('forgets what came before a revision, and nothing else', async () => {
      await createAll(['/a/kept', '/a/gone', '/a/changed']);
      await remove('/a/gone');
      const revision = await storage.revision();
      const page = await storage.list('/a/', { revision });
      const changes = [await put(storage, '/a/changed', '2'), await put(storage, '/a/gone', 'back')];
      await storage.compact(revision);
      await storage.compact(revision - 2);

      expect(await storage.list('/a/', { revision })).toEqual(page);
      expect(await changesOf(storage, '/a/', { after: revision, until: revision + 2 })).toEqual(changes);
      const old = revision - 1;
      await expect(storage.list('/a/', { revision: old })).rejects.toMatchObject(failure('Compacted'));
      await expect(storage.count('/a/', { revision: old })).rejects.toMatchObject(failure('Compacted'));
      await expect(changesOf(storage, '/a/', { after: old })).rejects.toMatchObject(failure('Compacted'));
    });

    test('spares a quiet watch that is up to date', async () => {
      const watch = watching(storage, '/a/', { after: await storage.revision() });
      await createAll(numbered('/b/', 10));
      await storage.compact(await storage.revision());
      const change = await put(storage, '/a/x', '1');
      expect((await watch.next()).value.changes).toEqual([change]);
    });

    test('ends a stalled watch whose changes are gone', async () => {
      const watch = watching(storage, '/a/', { after: await storage.revision() });
      await createAll(numbered('/a/', 5000));
      await storage.compact(await storage.revision());
      await expect(watch.next()).rejects.toMatchObject(failure('Compacted'));
    });

    test('runs by itself', async () => {
      await storage.close();
      storage = await open({ compactionInterval: 5 });
      const { revision } = await put(storage, '/a/x', '1');
      await put(storage, '/a/x', '2');
      const outcome = () => storage.list('/a/', { revision }).catch((error) => error.code);
      await expect.poll(outcome, { timeout: 30_000 }).toBe('Compacted');
      expect(textOf(await storage.get('/a/x'))).toBe('2');
    });
  });

  test('closing finishes the writes under way, and refuses all else', async () => {
    const writes = createAll(['/a/1', '/a/2']);
    await Promise.all([storage.close(), storage.close()]);
    expect(keysOf(await writes)).toEqual(['/a/1', '/a/2']);
    const calls = [
      () => storage.revision(),
      () => storage.get('/a/1'),
      () => storage.holderOf('p'),
      () => storage.list('/a/', { revision: 1 }),
      () => storage.count('/a/', { revision: 1 }),
      () => storage.create('/a/3', content('x')),
      () => put(storage, '/a/1', 'x'),
      () => storage.delete('/a/1', 2),
      () => storage.compact(1),
      () => changesOf(storage, '/a/', { after: 100 }),
    ];
    for (const call of calls) await expect(call()).rejects.toMatchObject(failure('Closed'));
  });

  test.each([1, 2, 3])('agrees with a model under concurrent use and compaction (seed %i)', (seed) =>
    checkAgainstModel(storage, seed),
  );
}
