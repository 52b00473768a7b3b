/** Whether a number is an integer that was read exactly, rather than a float. */
export function isInteger(value: unknown): value is number | bigint {
  return Number.isSafeInteger(value) || typeof value === 'bigint';
}

/** Whether a number is whole, and has 32 bits if the format is `int32`, or else 64. */
export function fitsInteger(value: number | bigint, format: string | undefined): boolean {
  const limit = format === 'int32' ? 2 ** 31 : 2 ** 63;
  return (typeof value === 'bigint' || Number.isInteger(value)) && value >= -limit && value < limit;
}
