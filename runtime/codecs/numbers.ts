/** The `Json` form of an integer, or `undefined` if it does not fit in 64 signed bits. */
export function toInt64(value: bigint): number | bigint | undefined {
  if (BigInt.asIntN(64, value) !== value) return undefined;
  const rounded = Number(value);
  return Number.isSafeInteger(rounded) ? rounded : value;
}

/** Reads a decimal integer with an optional sign, or gives `undefined` if it is not one of 64 bits. */
export function parseInt64(text: string): number | bigint | undefined {
  const [, sign, digits] = /^([-+]?)0*(\d{1,19})$/.exec(text) ?? [];
  return digits === undefined ? undefined : toInt64(BigInt(`${sign}${digits}`));
}

/** A float as Kubernetes shows it in text: with an exponent below 0.0001, and from a million up. */
export function formatFloat(value: number): string {
  const [digits, power] = value.toExponential().split('e');
  const exponent = Number(power);
  if (exponent >= -4 && exponent < 6) return String(value);
  return `${digits}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}
