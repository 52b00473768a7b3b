// The keys that sign and verify tokens.
import { createHash, createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import { UserError } from '../../runtime/errors/user-error.js';

export interface VerifyingKey {
  readonly publicKey: KeyObject;
  /** The only algorithm that it is used with. */
  readonly alg: string;
  /** A digest of the public key, so that every server gives it the same one. */
  readonly kid: string;
}

export interface SigningKey extends VerifyingKey {
  readonly privateKey: KeyObject;
}

const CURVE_ALGORITHMS = new Map([
  ['prime256v1', 'ES256'],
  ['secp384r1', 'ES384'],
  ['secp521r1', 'ES512'],
]);

function describe(publicKey: KeyObject): VerifyingKey {
  const { modulusLength = 0, namedCurve = '' } = publicKey.asymmetricKeyDetails ?? {};
  const isRsa = publicKey.asymmetricKeyType === 'rsa' && modulusLength >= 2048;
  const alg = isRsa ? 'RS256' : CURVE_ALGORITHMS.get(namedCurve);
  if (!alg) throw new UserError('a key must be RSA of at least 2048 bits, or ECDSA on P-256, P-384 or P-521');
  const der = publicKey.export({ type: 'spki', format: 'der' });
  return { publicKey, alg, kid: createHash('sha256').update(der).digest('base64url') };
}

function decode(pem: string, create: (pem: string) => KeyObject, fault: string): KeyObject {
  try {
    return create(pem);
  } catch {
    throw new UserError(fault);
  }
}

export function parseSigningKey(pem: string): SigningKey {
  const privateKey = decode(
    pem,
    createPrivateKey,
    'it holds no PEM private key that is free of a passphrase',
  );
  return { ...describe(createPublicKey(privateKey)), privateKey };
}

/** Takes any number of public keys, private keys and certificates. */
export function parseVerifyingKeys(pem: string): VerifyingKey[] {
  const blocks = pem
    .split(/(?=-----BEGIN )/)
    .filter((block) => /^-----BEGIN [A-Z ]*(KEY|CERTIFICATE)-/.test(block));
  if (blocks.length === 0) throw new UserError('it holds no PEM key');
  return blocks.map((block, index) =>
    describe(decode(block, createPublicKey, `key ${index + 1} is damaged, or has a passphrase`)),
  );
}
