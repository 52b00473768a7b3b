import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { begin, perform } from '../../runtime/client/call.js';
import { writeBackup } from '../../server/data/backup-file.js';
import { completeOptions } from '../../server/options.js';
import { restoreBackup } from '../../server/data/restore.js';
import { startServer } from '../../server/server.js';

export const SECRETS = '/api/v1/namespaces/default/secrets';

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'kindsmith-data-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A provider whose one key is made from its name. */
export const keyed = (type, name, fill = name) => ({
  [type]: { keys: [{ name, secret: Buffer.alloc(32, fill).toString('base64') }] },
});

export const configText = (...resources) =>
  JSON.stringify({ apiVersion: 'apiserver.config.k8s.io/v1', kind: 'EncryptionConfiguration', resources });

export function encryptSecrets(folder, ...providers) {
  const file = join(folder, 'encryption.json');
  writeFileSync(file, configText({ resources: ['secrets'], providers }));
  return file;
}

/** A server that ends with the test. */
export async function dataServer(options) {
  const logged = [];
  const log = (message) => logged.push(message);
  const server = await startServer({ securePort: 0, logger: { info: log, error: log }, ...options });
  onTestFinished(server.close);
  const call = (method, path, body, contentType) =>
    perform(server.client, { method, path, body, contentType });
  return {
    ...server,
    logged,
    call,
    get: (path) => call('GET', path),
    post: (path, body) => call('POST', path, body),
    patch: (path, body) => call('PATCH', path, body, 'application/merge-patch+json'),
    backUp: async (file) =>
      writeBackup(file, (await begin(server.client, { method: 'GET', path: '/storage/backup' })).body),
    async migrate() {
      const { resources } = await call('POST', '/storage/migrate');
      return Object.fromEntries(resources.map((tally) => [tally.resource, tally]));
    },
  };
}

export const restore = (file, options) => restoreBackup(file, completeOptions(options));

/** For `node --import`: the process is killed as it comes to write its 300th record. */
export const KILL_MID_RESTORE = new URL('kill-mid-restore.js', import.meta.url).href;
