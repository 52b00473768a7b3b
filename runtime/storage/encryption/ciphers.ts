import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  hkdfSync,
  randomBytes,
  timingSafeEqual,
} from 'node:crypto';

/** Both ways take the storage key, so that a value which is moved to another key cannot be read there. */
export interface Cipher {
  seal(key: string, plain: Buffer): Buffer[];
  /** Throws unless the bytes were sealed with this secret for this key. */
  open(key: string, sealed: Buffer): Buffer;
}

/** A nonce, the ciphertext, and the tag. */
function aesgcm(secret: Buffer): Cipher {
  const [NONCE, TAG] = [12, 16];
  const algorithm =
    secret.length === 16 ? 'aes-128-gcm' : secret.length === 24 ? 'aes-192-gcm' : 'aes-256-gcm';
  return {
    seal(key, plain) {
      const nonce = randomBytes(NONCE);
      const cipher = createCipheriv(algorithm, secret, nonce).setAAD(Buffer.from(key));
      return [nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()];
    },
    open(key, sealed) {
      const decipher = createDecipheriv(algorithm, secret, sealed.subarray(0, NONCE), { authTagLength: TAG });
      decipher.setAAD(Buffer.from(key)).setAuthTag(sealed.subarray(-TAG));
      const plain = decipher.update(sealed.subarray(NONCE, -TAG));
      decipher.final();
      return plain;
    },
  };
}

/** An IV, the ciphertext, and an HMAC, without which a wrong secret could yield garbage and no error. */
function aescbc(secret: Buffer): Cipher {
  const [IV, MAC] = [16, 32];
  const algorithm = `aes-${secret.length * 8}-cbc`;
  const macSecret = Buffer.from(hkdfSync('sha256', secret, '', 'kindsmith aescbc hmac', MAC));
  // No key holds a NUL.
  const macOf = (key: string, body: Buffer) =>
    createHmac('sha256', macSecret).update(`${key}\0`).update(body).digest();
  return {
    seal(key, plain) {
      const iv = randomBytes(IV);
      const cipher = createCipheriv(algorithm, secret, iv);
      const body = Buffer.concat([iv, cipher.update(plain), cipher.final()]);
      return [body, macOf(key, body)];
    },
    open(key, sealed) {
      const body = sealed.subarray(0, -MAC);
      if (!timingSafeEqual(macOf(key, body), sealed.subarray(-MAC))) throw new Error('the HMAC differs');
      const decipher = createDecipheriv(algorithm, secret, body.subarray(0, IV));
      return Buffer.concat([decipher.update(body.subarray(IV)), decipher.final()]);
    },
  };
}

export const CIPHERS = { aesgcm, aescbc };
