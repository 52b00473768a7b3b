// The header blocks of one direction form one zlib stream, which is flushed after each of them.
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { DICTIONARY, DICTIONARY_ID } from './dictionary.js';
import { ProtocolError, words } from './frames.js';

const MAX_BLOCK_BYTES = 16 * 1024;
const MAX_HEADERS = 100;
const WINDOW_BYTES = 32 * 1024;
const USES_DICTIONARY = 0x20;

/** By names in lower case. */
export type Headers = ReadonlyMap<string, string>;

function parseBlock(block: Buffer): Headers {
  let at = 0;
  function take(length: number): Buffer {
    if (length > block.length - at) throw new ProtocolError('a header block is cut short');
    return block.subarray(at, (at += length));
  }
  const text = () => take(take(4).readUInt32BE()).toString();
  const count = take(4).readUInt32BE();
  if (count > MAX_HEADERS)
    throw new ProtocolError(`a frame has ${count} headers, and the limit is ${MAX_HEADERS}`);
  const headers = new Map<string, string>();
  for (let index = 0; index < count; index++) headers.set(text().toLowerCase(), text());
  if (at < block.length) throw new ProtocolError('a header block goes on after its last header');
  if (headers.size < count || headers.has(''))
    throw new ProtocolError("a header's name is empty or repeated");
  return headers;
}

function skipZlibHeader(block: Buffer): Buffer {
  const header = block.length >= 2 ? block.readUInt16BE() : 0;
  if ((header & 0x0f00) !== 0x0800 || header % 31 !== 0)
    throw new ProtocolError('the headers are not a zlib stream');
  if (!(header & USES_DICTIONARY)) return block.subarray(2);
  if (block.length >= 6 && block.readUInt32BE(2) === DICTIONARY_ID) return block.subarray(6);
  throw new ProtocolError("the headers are compressed with a dictionary that is not SPDY/3's");
}

function inflate(block: Buffer, dictionary: Buffer): Buffer {
  try {
    return inflateRawSync(block, {
      dictionary,
      finishFlush: constants.Z_SYNC_FLUSH,
      maxOutputLength: MAX_BLOCK_BYTES,
    });
  } catch (cause) {
    const fault =
      cause instanceof RangeError ? `inflates to more than ${MAX_BLOCK_BYTES} bytes` : 'is corrupt';
    throw new ProtocolError(`a header block ${fault}`, { cause });
  }
}

/** After a flush, zlib's only state is its window. Keeping that here lets each block be inflated synchronously. */
export class HeaderReader {
  #window: Buffer | undefined;

  read(compressed: Buffer): Headers {
    const window = this.#window ?? DICTIONARY;
    const block = inflate(this.#window ? compressed : skipZlibHeader(compressed), window);
    this.#window = Buffer.concat([window, block]).subarray(-WINDOW_BYTES);
    return parseBlock(block);
  }
}

/** The blocks are a few bytes each, so they are stored as they are, and need no state. */
export class HeaderWriter {
  #prefix = Buffer.concat([Buffer.of(0x78, USES_DICTIONARY), words(DICTIONARY_ID)]);

  write(headers: Readonly<Record<string, string>>): Buffer {
    const entries = Object.entries(headers);
    const fields = entries.flat().flatMap((text) => [words(Buffer.byteLength(text)), Buffer.from(text)]);
    const block = Buffer.concat([words(entries.length), ...fields]);
    const prefix = this.#prefix;
    this.#prefix = Buffer.alloc(0);
    return Buffer.concat([prefix, deflateRawSync(block, { level: 0, finishFlush: constants.Z_SYNC_FLUSH })]);
  }
}
