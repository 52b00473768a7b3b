import { connect } from 'node:net';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { openEtcdStorage } from '../../../runtime/storage/etcd/etcd.js';
import { startEtcd } from '../../support/etcd.js';
import { needs } from '../../support/needs.js';
import { content } from './records.js';

beforeEach(needs('etcd'));

test('a write that is lost on a silent member does not hold up the next write of its key', async () => {
  const etcd = await startEtcd();
  onTestFinished(etcd.stop);
  const sockets = [];
  const dial = (address) => sockets[sockets.push(connect(address)) - 1];
  const storage = await openEtcdStorage({ servers: [...etcd.urls, ...etcd.urls], prefix: '/lost', dial });
  const silent = [...sockets];
  for (const socket of silent) socket.cork();

  const settled = [];
  const create = (text) =>
    storage.create('/registry/things/a', content(text)).then(
      () => settled.push(`${text}: written`),
      (error) => settled.push(`${text}: ${error.reason}`),
    );
  const lost = create('first');
  // It ends once the silent member has been given up.
  const turned = storage.catchUp();
  await Promise.all([turned, create('second')]);
  for (const socket of silent) socket.destroy();
  await lost;
  await storage.close();
  expect(settled).toEqual(['second: written', 'first: Timeout']);
}, 30_000);
