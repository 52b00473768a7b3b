import { MAX_DEPTH, tooDeep } from '../codecs/depth.js';
import { badRequest } from '../errors/status-error.js';
import { DELIMITED, END_GROUP, type Reader } from './reader.js';

export interface FieldReader<Target> {
  /** As Go spells it, for errors. */
  readonly name: string;
  readonly wireType: number;
  /** Whether many values may also come in one delimited run. */
  readonly packable?: boolean;
  read(reader: Reader, target: Target, depth: number): void;
}

/** Reads the fields of one message into `target`, and skips those that it does not know. */
export function readFields<Target>(
  reader: Reader,
  message: string,
  fields: ReadonlyMap<number, FieldReader<Target>>,
  target: Target,
  depth: number,
): Target {
  if (depth > MAX_DEPTH) throw tooDeep();
  while (!reader.done) {
    const tag = Number(reader.int64());
    const number = Math.floor(tag / 8) | 0;
    const wireType = tag & 7;
    if (wireType === END_GROUP) throw badRequest(`proto: ${message}: wiretype end group for non-group`);
    if (number <= 0) throw badRequest(`proto: ${message}: illegal tag ${number} (wire type ${tag})`);
    const field = fields.get(number);
    if (!field) reader.skip(wireType);
    else if (wireType === field.wireType) field.read(reader, target, depth + 1);
    else if (wireType === DELIMITED && field.packable) {
      reader.within(() => {
        while (!reader.done) field.read(reader, target, depth + 1);
      });
    } else throw badRequest(`proto: wrong wireType = ${wireType} for field ${field.name}`);
  }
  return target;
}
