import { badRequest } from '../errors/status-error.js';

/** Where a paged list goes on. */
export interface Position {
  /** Zero goes on in the present, after the snapshot has expired. */
  readonly revision: number;
  /** The last key given, without the list's prefix, so that no token can lead outside it. */
  readonly after: string;
  /** How many objects are left, if they were counted. */
  readonly remaining?: number;
}

export function encodeToken({ revision, after, remaining }: Position): string {
  return Buffer.from(JSON.stringify([revision, after, remaining])).toString('base64url');
}

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && Number(value) >= 0;

export function decodeToken(token: string): Position {
  const refuse = (why: string) => badRequest(`invalid continue token: continue key is not valid: ${why}`);
  const illegal = token.search(/[^\w-]/);
  if (illegal >= 0) throw refuse(`illegal base64 data at input byte ${illegal}`);
  try {
    const [revision, after, remaining] = JSON.parse(Buffer.from(token, 'base64url').toString()) as unknown[];
    if (isCount(revision) && typeof after === 'string') {
      return { revision, after, remaining: isCount(remaining) ? remaining : undefined };
    }
  } catch {
    // Refused below, like any other token that is not ours.
  }
  throw refuse('this server did not issue it');
}
