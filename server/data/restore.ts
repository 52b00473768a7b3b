import { CREDENTIAL_KEYS } from '../../plugins/replicas/credential-keys.js';
import type { BackedUp, Summary } from '../../plugins/backup/format.js';
import { UserError } from '../../runtime/errors/user-error.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { readBackup } from './backup-file.js';
import { openKeychain } from '../credentials/keychain.js';
import { credentialFiles } from '../credentials/records.js';
import { openKeyring } from './encryption.js';
import { ignoreInGit } from '../files.js';
import type { ServerConfig } from '../options.js';
import { openStorage } from './storage.js';
import type { Defer } from '../shutdown.js';
import { errorReason } from '../../runtime/errors/system-error.js';
import { UNFINISHED_RESTORE, unfinishedRestore } from './unfinished-restore.js';

/** More writes than a server is taken to have made since its backup, should the clock be of no help. */
const REVISION_MARGIN = 1e9;
const BATCH = { records: 256, bytes: 8 * 1024 * 1024 };

/** No store makes a write every microsecond, so the clock outruns the revisions of any earlier restore. */
const startingRevision = ({ revision }: Summary) => Math.max(Date.now() * 1000, revision + REVISION_MARGIN);

async function load(file: string, storage: Storage, wanted: (key: string) => boolean): Promise<Summary> {
  const batch: BackedUp[] = [];
  let bytes = 0;
  async function flush() {
    bytes = 0;
    await Promise.all(batch.splice(0).map(({ key, ...content }) => storage.create(key, content))).catch(
      (cause: unknown) => {
        throw new UserError(`a write failed: ${errorReason(cause)}`, { cause });
      },
    );
  }
  const summary = await readBackup(file, async (record) => {
    if (wanted(record.key)) batch.push(record);
    bytes += record.value.length;
    if (batch.length >= BATCH.records || bytes >= BATCH.bytes) await flush();
  });
  await flush();
  return summary;
}

/** Of a store that is not empty, it says whether an earlier restore left it so. */
async function openEmpty(config: ServerConfig, defer: Defer, startAt: number): Promise<Storage> {
  try {
    return await openStorage(config, defer, startAt);
  } catch (error) {
    if (!(error instanceof UserError && error.message.includes(' is not empty;'))) throw error;
    const taken = await openStorage({ ...config, etcdCompactionInterval: 0 }, defer);
    throw (await unfinishedRestore(taken, config)) ?? error;
  }
}

async function restoreWith(file: string, config: ServerConfig, defer: Defer) {
  const keyring = await openKeyring(config, defer);
  const credentials: BackedUp[] = [];
  const checked = await readBackup(file, (record) => {
    if (record.key.startsWith(CREDENTIAL_KEYS)) credentials.push(record);
  });
  const toFolder = config.storageBackend === 'lmdb';
  const files = toFolder ? credentials.flatMap((record) => credentialFiles(record, keyring)) : [];

  const storage = await openEmpty(config, defer, startingRevision(checked));
  if (config.dataDir) ignoreInGit(config.dataDir);
  const mark = await storage.create(UNFINISHED_RESTORE, {
    value: Buffer.from(checked.time),
    fingerprint: '',
  });
  const loaded = await load(file, storage, (key) => !(toFolder && key.startsWith(CREDENTIAL_KEYS)));
  if (loaded.time !== checked.time || loaded.revision !== checked.revision)
    throw new UserError(`${file} was replaced while it was being restored`);
  const keychain = openKeychain(config.dataDir);
  for (const [name, text] of files) keychain.write(name, text);
  await storage.delete(mark.key, mark.revision);
  return loaded;
}

/** Checks the whole backup, and then fills an empty store with it. Until it has finished, no server takes that store. */
export async function restoreBackup(file: string, config: ServerConfig): Promise<Summary> {
  if (config.storageBackend === 'memory')
    throw new UserError('--storage-backend=memory would forget the restore at once');
  const steps: Parameters<Defer>[0][] = [];
  // A restore into etcd needs no data folder, where the server that it is to replace may still run.
  const target = config.etcd ? { ...config, dataDir: undefined } : config;
  try {
    return await restoreWith(file, target, (step) => steps.unshift(step));
  } finally {
    for (const step of steps) await step();
  }
}
