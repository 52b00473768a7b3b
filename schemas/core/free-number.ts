import { randomBytes } from 'node:crypto';
import type { Range } from './service-ranges.js';

type IsFree = (value: bigint) => Promise<boolean>;

const GUESSES = 16;
const LEAST_BAND = 16n;

/** Guesses, and then looks at every number, so that it finds nothing only if nothing is free. */
async function search({ first, last }: Range, isFree: IsFree): Promise<bigint | undefined> {
  const size = last - first + 1n;
  let offset = 0n;
  for (let tried = 0; tried - GUESSES < size && size > 0n; tried++) {
    offset = (tried < GUESSES ? BigInt(`0x${randomBytes(16).toString('hex')}`) : offset + 1n) % size;
    if (await isFree(first + offset)) return first + offset;
  }
  return undefined;
}

/**
 * A free number, at random. The lowest ones are given out last, as people choose theirs from there:
 * one in `share` of the range, but at least 16 and at most `most`.
 */
export async function freeNumber(
  { first, last }: Range,
  { share, most }: { share: bigint; most: bigint },
  isFree: IsFree,
): Promise<bigint | undefined> {
  const size = last - first + 1n;
  const band = size / share > most ? most : size / share < LEAST_BAND ? LEAST_BAND : size / share;
  const upper = band < size ? first + band : first;
  return (await search({ first: upper, last }, isFree)) ?? search({ first, last: upper - 1n }, isFree);
}
