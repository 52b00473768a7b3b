import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect } from 'vitest';
import { content, listAll, put, summary } from './records.js';

const PREFIXES = ['/', '/a/', '/a/n/', '/b/'];
const KEYS = ['/a/', '/a/n/', '/b/'].flatMap((prefix) => ['1', '2', '3', '4'].map((name) => prefix + name));
const CLIENTS = 8;
const STEPS = 150;

/**
 * Runs clients that write, read, watch and compact at random. The acknowledged writes, in order of
 * revision, are the model: everything that any client saw must follow from them.
 */
export async function checkAgainstModel(storage, seed) {
  const run = { storage, start: await storage.revision(), compacted: 0, log: [], checks: [], watches: [] };
  const clients = Array.from({ length: CLIENTS }, async (_, client) => {
    const random = generator(seed * 1000 + client);
    for (let step = 0; step < STEPS; step++) {
      await ACTIONS[random(ACTIONS.length)](run, random, `${client}.${step}`);
    }
  });
  await Promise.all(clients);
  // Takes the revision past the end of every watch.
  for (let i = 0; i < 40; i++) run.log.push(await put(storage, '/c/filler', String(i)));
  await Promise.all(run.watches);

  run.log.sort((a, b) => a.revision - b.revision);
  expect(run.log.map(({ revision }) => revision)).toEqual(run.log.map((_, i) => run.start + 1 + i));
  for (const { key, revision, previous } of run.log)
    expect(previous).toEqual(recordAt(run, key, revision - 1));
  for (const check of run.checks) check();
}

const ACTIONS = [create, update, update, update, remove, remove, get, list, list, watch, compact];

async function create({ storage, log }, random, text) {
  const key = KEYS[random(KEYS.length)];
  try {
    const current = await storage.create(key, content(text));
    log.push({ key, revision: current.revision, current });
  } catch (error) {
    expect(error.code).toBe('KeyExists');
  }
}

async function update({ storage, log }, random, text) {
  const slow = random(2) === 0;
  let seen;
  const change = await storage.guaranteedUpdate(KEYS[random(KEYS.length)], async (current) => {
    seen = current;
    if (slow) await nextTurn();
    return content(text);
  });
  expect(change.previous).toEqual(seen);
  log.push(change);
}

async function remove({ storage, log }, random) {
  const record = await storage.get(KEYS[random(KEYS.length)]);
  const change = record && (await storage.delete(record.key, record.revision));
  if (!change) return;
  expect(change.previous).toEqual(record);
  log.push(change);
}

async function get(run, random) {
  const key = KEYS[random(KEYS.length)];
  const from = Math.max(run.start, ...run.log.map(({ revision }) => revision));
  const record = await run.storage.get(key);
  const to = await run.storage.revision();
  run.checks.push(() => {
    const possible = Array.from({ length: to - from + 1 }, (_, i) => recordAt(run, key, from + i));
    expect(possible).toContainEqual(record);
  });
}

async function list(run, random) {
  const prefix = PREFIXES[random(PREFIXES.length)];
  const revision = await recentRevision(run, random);
  try {
    const records = await listAll(run.storage, prefix, { revision, limit: 1 + random(5) });
    const count = await run.storage.count(prefix, { revision });
    run.checks.push(() => {
      const keys = KEYS.filter((key) => key.startsWith(prefix)).sort();
      expect(records).toEqual(keys.flatMap((key) => recordAt(run, key, revision) ?? []));
      expect(count).toBe(records.length);
    });
  } catch (error) {
    expectCompacted(run, error, revision);
  }
}

async function watch(run, random) {
  const prefix = PREFIXES[random(PREFIXES.length)];
  const after = await recentRevision(run, random);
  run.watches.push(follow(run, prefix, { after, until: after + random(40) }, random(4)));
}

async function follow(run, prefix, range, pauses) {
  const seen = [];
  let reached = range.after;
  try {
    for await (const { changes, revision } of run.storage.watch(prefix, range)) {
      expect(revision).toBeGreaterThanOrEqual(Math.max(reached, changes.at(-1).revision));
      seen.push(...changes);
      reached = revision;
      for (let i = 0; i < pauses; i++) await nextTurn();
    }
    reached = range.until;
  } catch (error) {
    expectCompacted(run, error, reached);
  }
  run.checks.push(() => {
    const due = ({ key, revision }) =>
      key.startsWith(prefix) && revision > range.after && revision <= reached;
    expect(seen.map(summary)).toEqual(run.log.filter(due).map(summary));
  });
}

async function compact(run, random) {
  if (random(4) > 0) return;
  const revision = await recentRevision(run, random);
  run.compacted = Math.max(run.compacted, revision);
  await run.storage.compact(revision);
}

async function recentRevision({ storage, start }, random) {
  return Math.max(start, (await storage.revision()) - random(2) * random(30));
}

function expectCompacted(run, error, revision) {
  if (error.code !== 'Compacted') throw error;
  expect(revision).toBeLessThan(run.compacted);
}

function recordAt({ log }, key, revision) {
  return log.findLast((change) => change.key === key && change.revision <= revision)?.current;
}

/** Whole numbers below a bound, from a linear congruential generator. */
function generator(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}
