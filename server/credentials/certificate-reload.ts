import { readFile } from 'node:fs/promises';
import type { ServerConfig } from '../options.js';
import { readGivenCertificate } from './given-certificate.js';
import type { ServingCertificate } from './pem.js';

const POLL_MS = 1000;

/**
 * Calls `use` with each new, sound pair in the serving certificate's files, until the result is called.
 * Reading them again and again sees through swapped links and mounts, of which a watch is not told.
 */
export function followCertificate(
  config: Pick<ServerConfig, 'tlsCertFile' | 'tlsPrivateKeyFile' | 'givenCertificate' | 'logger'>,
  use: (certificate: ServingCertificate) => void,
): () => void {
  const { tlsCertFile, tlsPrivateKeyFile, logger } = config;
  if (!tlsCertFile || !tlsPrivateKeyFile) return () => {};
  const files = [tlsCertFile, tlsPrivateKeyFile];
  let served = config.givenCertificate;
  let seen: string | undefined;
  let stopped = false;

  function load() {
    const problems: string[] = [];
    const pair = readGivenCertificate(tlsCertFile, tlsPrivateKeyFile, problems);
    if (!pair) return logger.error('keeping the old serving certificate', { reason: problems.join('; ') });
    if (pair.cert === served?.cert && pair.key === served.key) return;
    use(pair);
    served = pair;
    logger.info('reloaded the serving certificate', { file: tlsCertFile });
  }

  async function poll() {
    const texts = await Promise.all(files.map((file) => readFile(file, 'latin1').catch(() => '')));
    if (stopped) return;
    timer.refresh();
    const content = texts.join('\0');
    if (content === seen) return;
    seen = content;
    load();
  }

  const report = (error: unknown) => logger.error('cannot reload the serving certificate', { error });
  const timer = setTimeout(() => void poll().catch(report), POLL_MS).unref();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
