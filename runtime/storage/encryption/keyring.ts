import { StatusError } from '../../errors/status-error.js';
import { quote } from '../../values/quote.js';
import type { Cipher } from './ciphers.js';

/** Begins every encrypted value, and no other. */
const MARK = Buffer.from('k8s:enc:');
const LABEL = /^k8s:enc:(\w+):v1:([^:]*):/;
const LABEL_BYTES = 256;

export interface EncryptionKey {
  /** Goes before what the key has sealed. */
  readonly label: Buffer;
  readonly cipher: Cipher;
}

/** Each of these is tried for reading, and the first writes. */
export type Providers = readonly (EncryptionKey | 'identity')[];

/** The providers for a storage key. */
export type Keyring = (key: string) => Providers;

export const PLAIN: Providers = ['identity'];

export const labelOf = (provider: string, name: string): Buffer =>
  Buffer.from(`${MARK}${provider}:v1:${name}:`);

const beginsWith = (value: Buffer, start: Buffer) =>
  value[0] === start[0] && start.equals(value.subarray(0, start.length));

/** Whether a stored value is as it would be written now, and needs no opening. */
export const isPlain = (providers: Providers, value: Buffer): boolean =>
  providers[0] === 'identity' && !beginsWith(value, MARK);

/** A record is there, and the configuration does not let it be read. */
export class Undecryptable extends StatusError {
  readonly why: string;

  constructor(key: string, why: string) {
    super('InternalError', `Internal error occurred: unable to transform key ${quote(key)}: ${why}`);
    this.why = why;
  }
}

export function encrypt([first = 'identity']: Providers, key: string, plain: Buffer): Buffer {
  return first === 'identity' ? plain : Buffer.concat([first.label, ...first.cipher.seal(key, plain)]);
}

function whyNot(value: Buffer, wasTried: boolean): string {
  const [, provider, name = ''] = LABEL.exec(value.toString('utf8', 0, LABEL_BYTES)) ?? [];
  const which = provider ? `the ${provider} key ${quote(name)}` : 'a key';
  return wasTried
    ? `${which} has another secret than the one that encrypted it, or the record is damaged`
    : `it is encrypted with ${which}, which --encryption-provider-config does not give for this resource`;
}

/** `stale` says that a provider other than the first wrote it. */
export function decrypt(providers: Providers, key: string, value: Buffer): { value: Buffer; stale: boolean } {
  if (!beginsWith(value, MARK)) {
    if (providers.includes('identity')) return { value, stale: providers[0] !== 'identity' };
    throw new Undecryptable(
      key,
      'it is not encrypted, and --encryption-provider-config has no identity provider for this resource',
    );
  }
  let wasTried = false;
  for (const provider of providers) {
    if (provider === 'identity' || !beginsWith(value, provider.label)) continue;
    try {
      const plain = provider.cipher.open(key, value.subarray(provider.label.length));
      return { value: plain, stale: provider !== providers[0] };
    } catch {
      // A later key may have the same name.
      wasTried = true;
    }
  }
  throw new Undecryptable(key, whyNot(value, wasTried));
}
