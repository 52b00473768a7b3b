import { readFileSync } from 'node:fs';
import { decodeText } from '../../runtime/codecs/text.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { errorReason } from '../../runtime/errors/system-error.js';

/** In any encoding that the file marks. */
export function readText(file: string): string {
  const decoded = decodeText(readFileSync(file));
  if ('fault' in decoded) throw new UserError(`line ${decoded.line}: ${decoded.fault}`);
  return decoded.text;
}

/** Parses the file that a flag names. Whatever goes wrong is told in one error, which names both. */
export function readFlagFile<T>(flag: string, file: string, parse: (text: string) => T): T {
  try {
    return parse(readText(file));
  } catch (error) {
    throw new UserError(`${flag} ${file}: ${errorReason(error)}`);
  }
}
