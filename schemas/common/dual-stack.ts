// Lists that hold an address or a block for each IP family, and whose first item has a field of its own.
import { field, type FieldError } from 'kindsmith/hooks';
import { readIp } from './addresses.js';

/** Where the two disagree the single field wins, since an old client writes only that. */
export function reconcileFirst(first: string | undefined, all: string[] | undefined): string[] | undefined {
  return first && first !== all?.[0] ? [first] : all;
}

export function checkOnePerFamily(path: string, texts: readonly string[], noun: 'IP' | 'CIDR'): FieldError[] {
  const families = new Set(texts.map((text) => readIp(text.split('/')[0] ?? '')?.width));
  if (texts.length < 2 || (families.size === texts.length && !families.has(undefined))) return [];
  const shown = noun === 'IP' ? texts.map((IP) => ({ IP })) : texts;
  return [field.invalid(path, shown, `may specify no more than one ${noun} for each IP family`)];
}
