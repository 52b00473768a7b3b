import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { Etcd3 } from 'etcd3';
import { afterAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { Cluster } from '../../../runtime/storage/etcd/cluster.js';
import { openEtcdStorage } from '../../../runtime/storage/etcd/etcd.js';
import { reportsProgressReliably } from '../../../runtime/storage/etcd/stream.js';
import { issueAuthority, issueClient, issueServing } from '../../../server/credentials/issue.js';
import { etcdPrograms, startEtcd } from '../../support/etcd.js';
import { needs } from '../../support/needs.js';
import { testProject } from '../../support/project.js';
import { changesOf, content, listAll, put, summary, textOf, watching } from './records.js';

test('only releases that order progress after events are asked for it', () => {
  const versions = ['3.4.23', '3.4.31', '3.5.12', '3.5.13', '3.6.0-rc.1', '4.0.0'];
  expect(versions.filter(reportsProgressReliably)).toEqual(['3.4.31', '3.5.13', '3.6.0-rc.1', '4.0.0']);
});

/** A way to etcd that a test can cut. */
function line() {
  const sockets = [];
  const self = {
    isCut: false,
    dial(address) {
      if (self.isCut) throw new Error('cut');
      sockets.push(connect(address));
      return sockets.at(-1);
    },
    cut() {
      self.isCut = true;
      for (const socket of sockets.splice(0)) socket.destroy();
    },
    /** Requests still reach etcd, but nothing comes back. */
    deafen: () => sockets.forEach((socket) => socket.unpipe().removeAllListeners('data').resume()),
  };
  return self;
}

describe.each(etcdPrograms.length > 0 ? etcdPrograms : ['etcd'])('on %s', (program) => {
  let starting, raw, prefix;
  let prefixes = 0;
  beforeEach(needs('etcd'));
  beforeEach(async () => {
    const { urls } = await (starting ??= startEtcd({ program }));
    raw ??= new Etcd3({ hosts: urls });
    prefix = `/replicas-${prefixes++}`;
  });
  afterAll(async () => {
    raw?.close();
    await (await starting)?.stop();
  });

  async function replica(options) {
    const storage = await openEtcdStorage({ servers: (await starting).urls, prefix, ...options });
    onTestFinished(() => storage.close());
    return storage;
  }
  const KEY = '/registry/g/things/a';

  test('a replica that has caught up reads what another wrote, whoever else uses etcd', async () => {
    const [one, two] = await Promise.all([replica(), replica()]);
    for (let round = 0; round < 10; round++) {
      await put(one, KEY, `${round}`);
      if (round % 2) await raw.put('/elsewhere').value('x');
      await two.catchUp();
      expect(textOf(await two.get(KEY))).toBe(`${round}`);
    }
    expect(await raw.get(`${prefix}/g/things/a`).string()).toBe('["f"]\n9');
  });

  test('replicas that race lose no update, and one gets each claim', async () => {
    const replicas = await Promise.all([replica(), replica(), replica()]);
    const increment = async (current) => content(String(Number(textOf(current) ?? 0) + 1));
    const claims = (i) => Array.from({ length: 200 }, (_, n) => `c${i % 2}-${n}`);
    const racers = [...replicas, ...replicas, ...replicas];
    await Promise.all(racers.map((each) => each.guaranteedUpdate(KEY, increment)));
    const results = await Promise.allSettled(
      racers.map((each, i) => each.create(`/a/${i}`, { ...content(''), claims: claims(i) })),
    );
    await replicas[0].catchUp();
    expect(textOf(await replicas[0].get(KEY))).toBe('9');
    expect(results.flatMap(({ reason }) => reason?.name ?? [])).toEqual(Array(7).fill('ClaimHeld'));
    const late = await replica();
    expect(results.flatMap(({ value }) => value?.key ?? [])).toContain(await late.holderOf('c0-199'));
  });

  test('keys share a lease and expire with their claims, unless they were written again', async () => {
    const storage = await replica();
    const lasting = { ...content('x'), ttl: 2 };
    await Promise.all(
      ['/a/1', '/a/2', '/a/freed'].map((key) =>
        storage.create(key, key === '/a/1' ? { ...lasting, claims: ['p'] } : lasting),
      ),
    );
    const { kvs } = await raw.getAll().prefix(`${prefix}/.other/a/`).exec();
    expect(kvs.map(({ lease }) => lease)).toEqual(Array(3).fill(kvs[0].lease));
    const { revision } = await put(storage, '/a/freed', 'y');
    const { changes } = (await watching(storage, '/a/', { after: revision }).next()).value;
    expect(changes.map(({ key }) => key).sort()).toEqual(['/a/1', '/a/2']);
    expect(await changesOf(storage, '/a/', { after: revision, until: changes[0].revision })).toEqual(changes);
    expect([await storage.holderOf('p'), textOf(await storage.get('/a/freed'))]).toEqual([undefined, 'y']);
  });

  test('a broken watch resumes without a gap, and after a compaction makes watchers list again', async () => {
    const way = line();
    const [near, far] = await Promise.all([replica(), replica({ dial: way.dial })]);
    const after = await far.revision();
    way.cut();
    const missed = [await put(near, KEY, '1'), await put(near, KEY, '2')];
    way.isCut = false;
    expect((await changesOf(far, '/', { after, until: missed[1].revision })).map(summary)).toEqual(
      missed.map(summary),
    );

    const watch = watching(far, '/', { after: missed[1].revision });
    way.cut();
    await put(near, '/a/new', '3');
    await near.compact((await near.guaranteedUpdate(KEY, async () => 'delete')).revision);
    way.isCut = false;
    await far.catchUp();
    await expect(watch.next()).rejects.toMatchObject({ code: 'Compacted' });
    expect((await listAll(far, '/', { revision: await far.revision() })).map(textOf)).toEqual(['3']);
  });

  test('a write whose answer is lost is reported as unknown, and is not made twice', async () => {
    const way = line();
    const [near, far] = await Promise.all([replica(), replica({ dial: way.dial })]);
    await put(far, KEY, 'x');
    way.deafen();
    const outcome = far
      .guaranteedUpdate(KEY, async (current) => content(`${textOf(current)}+`))
      .catch((error) => error);
    await expect.poll(async () => textOf(await near.get(KEY))).toBe('x+');
    way.cut();
    way.isCut = false;
    expect(await outcome).toMatchObject({
      code: 504,
      message: expect.stringContaining('may still take effect'),
    });
    await far.catchUp();
    expect(textOf(await far.get(KEY))).toBe('x+');
  });

  test('a new replica lists at a revision from before its start', async () => {
    const old = await replica();
    const records = [await old.create(`${KEY}1`, content('1')), await old.create(`${KEY}2`, content('2'))];
    const revision = await old.revision();
    await put(old, `${KEY}1`, 'later');
    const young = await replica();
    expect(await listAll(young, '/registry/g/', { revision, limit: 1 })).toEqual(records);
    expect(await young.count('/registry/g/', { revision, after: `${KEY}1` })).toBe(1);
  });

  test('a value beyond the size of a request is refused, and the next write succeeds', async () => {
    const storage = await replica();
    for (const size of [1_700_000, 3_000_000])
      await expect(put(storage, KEY, 'x'.repeat(size))).rejects.toMatchObject({ code: 413 });
    expect(textOf((await put(storage, KEY, 'small')).current)).toBe('small');
  });

  test('a store can start at a high revision, but only an empty one', async () => {
    const { revision } = await put(await replica({ startAt: 1e15 }), KEY, 'x');
    expect(revision).toBeGreaterThan(1e15);
    expect((await (await replica()).get(KEY)).revision).toBe(revision);
    await expect(replica({ startAt: 2e15 })).rejects.toThrow('is not empty');
  });

  test.each([
    ['/pods/default/a', 'k8s', 'holds keys that kindsmith did not write'],
    ['/.format', '2 0', 'is in format 2'],
  ])('a prefix that holds %s is refused and left alone', async (key, value, message) => {
    await raw.put(prefix + key).value(value);
    await expect(replica()).rejects.toThrow(message);
    expect(await raw.getAll().prefix(`${prefix}/`).strings()).toEqual({ [prefix + key]: value });
  });

  test('a replica whose store was removed stops serving, and writes nothing', async () => {
    const storage = await replica();
    await raw.delete().prefix(`${prefix}/`);
    await expect(put(storage, KEY, 'x')).rejects.toThrow('removed or replaced');
    await expect(storage.catchUp()).rejects.toThrow('restart this server');
    expect(await raw.getAll().prefix(`${prefix}/`).count()).toBe(0);
  });

  test('mutual TLS works directly and through a dialer, for the address in the certificate alone', async () => {
    const [authority, folder] = [await issueAuthority(), testProject()];
    const serving = await issueServing(authority, ['127.0.0.1']);
    for (const part of ['cert', 'key']) writeFileSync(folder.path(part), serving[part]);
    writeFileSync(folder.path('ca'), authority.cert);
    const secure = await startEtcd({
      program,
      scheme: 'https',
      args: [
        `--cert-file=${folder.path('cert')}`,
        `--key-file=${folder.path('key')}`,
        `--trusted-ca-file=${folder.path('ca')}`,
        '--client-cert-auth',
      ],
    });
    onTestFinished(secure.stop);
    const options = {
      servers: secure.urls,
      tls: { ca: authority.cert, ...(await issueClient(authority, 'kindsmith')) },
    };
    await put(await replica(options), KEY, 'x');
    expect(textOf(await (await replica({ ...options, dial: connect })).get(KEY))).toBe('x');

    const servers = [secure.urls[0].replace('127.0.0.1', '127.0.0.2')];
    const dial = ({ port }) => connect(port, '127.0.0.1');
    const misled = await Cluster.open({ ...options, servers, dial });
    onTestFinished(() => misled.close());
    await expect(misled.member.client.get('a')).rejects.toThrow("127.0.0.2 is not in the cert's list");
  });
});
