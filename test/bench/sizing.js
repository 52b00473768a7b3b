// The memory that a replica on etcd keeps for each object, and for each write in its history.
// node --expose-gc test/bench/sizing.js [OBJECTS] [BYTES]
import { completeOptions } from '../../dist/server/options.js';
import { openStorage } from '../../dist/server/data/storage.js';
import { startEtcd } from '../support/etcd.js';

const [count = 5000, size = 2000] = process.argv.slice(2).map(Number);
const content = () => ({ value: Buffer.alloc(size, 'x'), fingerprint: 'f'.repeat(16) });

async function retained() {
  globalThis.gc();
  await new Promise((resolve) => setTimeout(resolve, 200));
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return { heapUsed, external };
}

async function report(label, write) {
  const before = await retained();
  let next = 0;
  async function writer() {
    while (next < count) await write(`/registry/shop.example.com/widgets/default/widget-${next++}`);
  }
  await Promise.all(Array.from({ length: 64 }, writer));
  const after = await retained();
  const each = (part) => Math.round((after[part] - before[part]) / count);
  console.log(`${label}: ${each('heapUsed')} bytes of heap and ${each('external')} outside it`);
}

const etcd = await startEtcd();
const closers = [etcd.stop];
try {
  const config = completeOptions({ etcdServers: etcd.urls.join(',') });
  const storage = await openStorage(config, (close) => closers.unshift(close));
  await storage.create('/registry/shop.example.com/widgets/default/first', content());
  await report(`a create of ${size} bytes`, (key) => storage.create(key, content()));
  await report('an update', (key) => storage.guaranteedUpdate(key, async () => content()));
} finally {
  for (const close of closers) await close();
}
