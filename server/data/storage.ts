import type { StorageOptions } from '../../runtime/storage/history-storage.js';
import type { Storage } from '../../runtime/storage/storage.js';
import type { ServerConfig } from '../options.js';
import type { Defer } from '../shutdown.js';

async function openBackend(config: ServerConfig, options: StorageOptions): Promise<Storage> {
  const { etcd, harness } = config;
  if (harness) return harness.store;
  const dial = config.egress.etcd;
  if (!etcd) return (await import('../../runtime/storage/memory.js')).openMemoryStorage(options);
  return (await import('../../runtime/storage/etcd/etcd.js')).openEtcdStorage({ ...options, ...etcd, dial });
}

/** Opens the back end that the flags name. Leaves the data folder, if there is one, locked. */
export async function openStorage(config: ServerConfig, defer: Defer, startAt?: number): Promise<Storage> {
  const { dataDir, storageBackend, logger } = config;
  const options = {
    compactionInterval: config.etcdCompactionInterval,
    startAt,
    onError: (error: unknown) => logger.error('storage failed', { error }),
  };
  if (config.borrowStorage) return config.borrowStorage(options);
  if (dataDir !== undefined) {
    // Its lock guards the credentials and the kubeconfig too, so another back end opens it and leaves it idle.
    const { openLmdbStorage } = await import('../../runtime/storage/lmdb.js');
    const local = await openLmdbStorage(
      dataDir,
      storageBackend === 'lmdb' ? options : { compactionInterval: 0 },
    );
    defer(() => local.close());
    if (storageBackend === 'lmdb') return local;
  }
  const storage = await openBackend(config, options);
  defer(() => storage.close());
  return storage;
}
