// How the parts of an identity are spelt in headers.

/** Node sends each character of a header as one byte. */
export const inUtf8 = (text: string): string => Buffer.from(text).toString('latin1');

/** Capitals are escaped too, since a header's name loses its case. */
export const inHeaderName = (key: string): string =>
  key.replace(/[^a-z0-9._-]/gu, (found) => Buffer.from(found).toString('hex').replace(/../g, '%$&'));
