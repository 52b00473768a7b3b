import { isUtf8 } from 'node:buffer';

type Decoded = { text: string } | { fault: string; line: number };

const LINE_BREAK = /\r\n?|\n/g;

/** Without a byte-order mark, UTF-16 and UTF-32 show in the zero bytes around each ASCII character. */
function detect(bytes: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32' {
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff|(?!00)..000000|000000(?!00)..)/.test(start)) return 'utf-32';
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';
  const sample = bytes.subarray(0, 4096);
  const zeros = (parity: number) => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const lead = zeros(1) - zeros(0);
  if (Math.abs(lead) <= sample.length / 8) return 'utf-8';
  return lead > 0 ? 'utf-16le' : 'utf-16be';
}

function decodeUtf8(bytes: Buffer): Decoded {
  if (isUtf8(bytes)) return { text: bytes.toString() };
  const lines = bytes.toString('latin1').split(LINE_BREAK);
  const index = lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1')));
  return { fault: 'this line is not valid UTF-8', line: index + 1 };
}

function decodeUtf16(bytes: Buffer, bigEndian: boolean): Decoded {
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  const text = (bigEndian ? units.swap16() : units).toString('utf16le');
  const broken = units.length < bytes.length ? text.length : text.search(/\p{Surrogate}/u);
  if (broken < 0) return { text };
  return { fault: 'this line is not valid UTF-16', line: text.slice(0, broken).split(LINE_BREAK).length };
}

/** The text of a file, with `\n` for every line break and no byte-order mark. Code pages are not guessed at. */
export function decodeText(bytes: Buffer): Decoded {
  const encoding = detect(bytes);
  if (encoding === 'utf-32') return { fault: 'the file is in UTF-32', line: 1 };
  const decoded = encoding === 'utf-8' ? decodeUtf8(bytes) : decodeUtf16(bytes, encoding === 'utf-16be');
  if ('fault' in decoded) return decoded;
  // Files that were joined into one have a mark at the start of each.
  return { text: decoded.text.replace(LINE_BREAK, '\n').replace(/^\ufeff+/gm, '') };
}
