import { afterAll, beforeEach, describe } from 'vitest';
import { openEtcdStorage } from '../../../runtime/storage/etcd/etcd.js';
import { etcdPrograms, startEtcd } from '../../support/etcd.js';
import { needs } from '../../support/needs.js';
import { describeStorageContract } from './contract.js';

beforeEach(needs('etcd'));

describe.each(etcdPrograms.length > 0 ? etcdPrograms : ['etcd'])('on %s', (program) => {
  let starting;
  let prefixes = 0;
  afterAll(async () => (await starting)?.stop());

  async function open(options) {
    const { urls } = await (starting ??= startEtcd({ program, args: ['--max-request-bytes=4000000'] }));
    return openEtcdStorage({ ...options, servers: urls, prefix: `/contract-${prefixes++}` });
  }
  describeStorageContract(open, { ownClock: true });
});
