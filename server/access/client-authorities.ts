import { X509Certificate } from 'node:crypto';
import { UserError } from '../../runtime/errors/user-error.js';
import { certificatesIn } from '../credentials/pem.js';
import { readFlagFile } from '../flags/file.js';
import { followFiles } from '../follow-files.js';
import type { ServerConfig } from '../options.js';
import { errorReason } from '../../runtime/errors/system-error.js';

function parseAuthorities(pem: string): X509Certificate[] {
  const blocks = certificatesIn(pem).split(/(?=-----BEGIN)/);
  try {
    return blocks.map((block) => new X509Certificate(block));
  } catch {
    throw new UserError('it must hold PEM certificates, none of them damaged');
  }
}

export const readAuthorities = (flag: string, file: string | undefined) =>
  file ? readFlagFile(flag, file, parseAuthorities) : [];

/** Whether a certificate that leads to `authority` can also be led to `other`. */
const leadsTo = (authority: X509Certificate, other: X509Certificate) =>
  authority.publicKey.equals(other.publicKey) || authority.verify(other.publicKey);

type Authorities = readonly X509Certificate[];

/** No user may pass for a proxy. */
function checkOverlap(users: Authorities, proxies: Authorities, config: ServerConfig): void {
  const overlap = users.some((user) => proxies.some((proxy) => leadsTo(user, proxy)));
  if (overlap && !config.requestheaderAllowedNames?.length) {
    throw new UserError(
      '--requestheader-client-ca-file and --client-ca-file contain overlapping certificates; --requestheader-allowed-names must name the proxy, or any user could claim to be any other',
    );
  }
}

const readUsers = (config: ServerConfig) => readAuthorities('--client-ca-file', config.clientCaFile);
const readProxies = (config: ServerConfig) =>
  readAuthorities('--requestheader-client-ca-file', config.requestheaderClientCaFile);

/** Those who vouch for users, and those who vouch for front proxies. A list is replaced, and never changed. */
export class ClientAuthorities {
  readonly #config: ServerConfig;
  readonly #listeners = new Set<() => void>();
  #users: Authorities;
  #proxies: Authorities;

  constructor(config: ServerConfig) {
    this.#config = config;
    this.#users = readUsers(config);
    this.#proxies = readProxies(config);
    checkOverlap(this.#users, this.#proxies, config);
  }

  readonly users = (): Authorities => this.#users;
  readonly proxies = (): Authorities => this.#proxies;
  readonly all = (): Authorities => [...this.#users, ...this.#proxies];

  readonly onChange = (listener: () => void, until?: AbortSignal): void => {
    if (until?.aborted) return;
    this.#listeners.add(listener);
    until?.addEventListener('abort', () => this.#listeners.delete(listener));
  };

  /** Keeps in step with the files, until the result is called. */
  follow(): () => void {
    const { clientCaFile, requestheaderClientCaFile } = this.#config;
    const files = [clientCaFile, requestheaderClientCaFile].flatMap((file) => file || []);
    return followFiles(
      files,
      () => this.#reload(),
      (error) => this.#report(error),
    );
  }

  #reload(): void {
    const users = this.#reread(readUsers, this.#users);
    const proxies = this.#reread(readProxies, this.#proxies);
    if (users === this.#users && proxies === this.#proxies) return;
    checkOverlap(users, proxies, this.#config);
    [this.#users, this.#proxies] = [users, proxies];
    for (const listener of this.#listeners) listener();
    this.#config.logger.info('reloaded the client authorities');
  }

  /** A fault in one file does not hold up a change to the other. */
  #reread(read: (config: ServerConfig) => Authorities, old: Authorities): Authorities {
    try {
      const found = read(this.#config);
      return found.join('') === old.join('') ? old : found;
    } catch (error) {
      this.#report(error);
      return old;
    }
  }

  #report(error: unknown): void {
    this.#config.logger.error('keeping the old client authorities', { reason: errorReason(error) });
  }
}
