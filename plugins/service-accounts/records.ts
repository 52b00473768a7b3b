// What a token's claims are checked against.
import type { Client } from '../../runtime/client/client.js';
import type { Resource } from '../../runtime/meta/types.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { storedObject } from '../stored/objects.js';

export interface Records {
  readonly storage: Storage;
  readonly client: () => Client;
  /** In milliseconds since 1970. */
  readonly now: () => number;
}

/** Why a token is not good. Its message is shown in a TokenReview. */
export class Refusal extends Error {}

/** Reads an object of the core group from storage, so that it is never stale and its kind need not load. */
export async function findStored<T extends Resource>(
  { storage }: Records,
  ...path: string[]
): Promise<T | undefined> {
  const record = await storage.get(`/registry/core/${path.join('/')}`);
  return record && storedObject<T>(record);
}

export async function storedAccount(records: Records, namespace: string, name: string): Promise<Resource> {
  const account = await findStored(records, 'serviceaccounts', namespace, name);
  if (!account) throw new Refusal(`serviceaccounts "${name}" not found`);
  return account;
}
