import { followFiles } from '../follow-files.js';
import type { ServerConfig } from '../options.js';
import { readGivenCertificate } from './given-certificate.js';
import type { ServingCertificate } from './pem.js';

/** Calls `use` with each new, sound pair in the serving certificate's files, until the result is called. */
export function followCertificate(
  config: Pick<ServerConfig, 'tlsCertFile' | 'tlsPrivateKeyFile' | 'givenCertificate' | 'logger'>,
  use: (certificate: ServingCertificate) => void,
): () => void {
  const { tlsCertFile, tlsPrivateKeyFile, logger } = config;
  if (!tlsCertFile || !tlsPrivateKeyFile) return () => {};
  let served = config.givenCertificate;

  function load() {
    const problems: string[] = [];
    const pair = readGivenCertificate(tlsCertFile, tlsPrivateKeyFile, problems);
    if (!pair) return logger.error('keeping the old serving certificate', { reason: problems.join('; ') });
    if (pair.cert === served?.cert && pair.key === served.key) return;
    use(pair);
    served = pair;
    logger.info('reloaded the serving certificate', { file: tlsCertFile });
  }

  return followFiles([tlsCertFile, tlsPrivateKeyFile], load, (error) =>
    logger.error('cannot reload the serving certificate', { error }),
  );
}
