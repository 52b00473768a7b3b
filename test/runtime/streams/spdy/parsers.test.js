import { constants, createDeflate, deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DICTIONARY } from '../../../../runtime/streams/spdy/dictionary.js';
import { encodeFrame, FrameReader, ProtocolError, words } from '../../../../runtime/streams/spdy/frames.js';
import { HeaderReader, HeaderWriter } from '../../../../runtime/streams/spdy/headers.js';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const framesIn = (bytes) => [...new FrameReader().read(bytes)];
const fields = (...texts) =>
  Buffer.concat([
    words(texts.length / 2),
    ...texts.flatMap((text) => [words(text.length), Buffer.from(text)]),
  ]);
const compress = (block, dictionary = DICTIONARY) =>
  deflateSync(block, { dictionary, finishFlush: constants.Z_SYNC_FLUSH });

const writer = new HeaderWriter();
const TRAFFIC = Buffer.concat([
  encodeFrame({ type: 'SYN_STREAM', id: 1, fin: false, block: writer.write({ streamtype: 'error' }) }),
  encodeFrame({ type: 'HEADERS', id: 1, fin: false, block: writer.write({ port: '80' }) }),
  hex('8003 0004 00 00000c 00000001 00000007 00010000'),
  hex('8003 0009 00 000008 00000001 00000010'),
  encodeFrame({ type: 'DATA', id: 1, fin: true, data: Buffer.from('hello') }),
  encodeFrame({ type: 'PING', id: 1 }),
  encodeFrame({ type: 'GOAWAY', id: 1, status: 0 }),
]);

/** Every frame, with the pieces of DATA as single bytes. */
function parse(bytes, size) {
  const [frames, headers, seen] = [new FrameReader(), new HeaderReader(), []];
  try {
    for (let at = 0; at < bytes.length; at += size)
      for (const frame of frames.read(bytes.subarray(at, at + size)))
        if (frame.data) seen.push(...frame.data, ...(frame.fin ? ['fin'] : []));
        else seen.push(frame.block ? [...headers.read(frame.block)] : frame);
  } catch (error) {
    if (!(error instanceof ProtocolError)) throw error;
    seen.push(error.message);
  }
  return seen;
}

test.each([
  ['00000005 01 000002 6869', { type: 'DATA', id: 5, fin: true, data: Buffer.from('hi') }],
  [
    '8003 0001 00 00000b 00000001 00000000 0000 ff',
    { type: 'SYN_STREAM', id: 1, fin: false, block: hex('ff') },
  ],
  ['8003 0002 01 000005 00000001 ff', { type: 'SYN_REPLY', id: 1, fin: true, block: hex('ff') }],
  ['8003 0003 00 000008 00000003 00000005', { type: 'RST_STREAM', id: 3, status: 5 }],
  ['8003 0006 00 000004 fffffffe', { type: 'PING', id: 0xfffffffe }],
])('%s is laid out as specified', (bytes, frame) => {
  expect(framesIn(hex(bytes))).toEqual([frame]);
  expect(encodeFrame(frame)).toEqual(hex(bytes));
});

test('a control frame of an unknown type is skipped', () => {
  expect(framesIn(hex('8003 00f0 00 000001 00 8003 0006 00 000004 00000001'))).toEqual([
    { type: 'PING', id: 1 },
  ]);
});

test.each([
  ['8002 0006 00 000004', 'version 2'],
  ['8003 0001 00 010001', 'the limit is 65536'],
  ['8003 0006 00 000000', 'a PING frame cannot have 0 bytes'],
  ['8003 0004 00 000004 00000001', 'a SETTINGS frame cannot have 4 bytes'],
])('%s is refused', (bytes, reason) => expect(() => framesIn(hex(bytes))).toThrow(reason));

test('blocks that refer to the dictionary and to earlier blocks are read, past the size of the window', async () => {
  const deflate = createDeflate({ dictionary: DICTIONARY });
  const reader = new HeaderReader();
  for (let round = 0; round < 12; round++) {
    const value = `${round} text/javascript `.repeat(300);
    deflate.write(fields('Content-Type', value));
    await new Promise((resolve) => deflate.flush(constants.Z_SYNC_FLUSH, resolve));
    expect(reader.read(deflate.read())).toEqual(new Map([['content-type', value]]));
  }
});

test.each([
  ['inflates to more than 16384 bytes', () => compress(Buffer.alloc(16 * 1024 * 1024))],
  ['the limit is 100', () => compress(words(0xffffffff))],
  ['cut short', () => compress(words(1, 0xffffffff))],
  ['after its last header', () => compress(words(0, 0))],
  ['empty or repeated', () => compress(fields('a', '1', 'A', '2'))],
  ["not SPDY/3's", () => compress(words(0), Buffer.from('another'))],
  ['not a zlib stream', () => hex('0102')],
])('a header block is refused: %s', (reason, block) => {
  expect(() => new HeaderReader().read(block())).toThrow(reason);
});

test('mutated traffic parses or is refused, in the same way however it is cut', () => {
  const edits = fc.array(fc.tuple(fc.nat(TRAFFIC.length - 1), fc.nat(255)), { maxLength: 4 });
  const property = fc.property(edits, fc.integer({ min: 1, max: 30 }), (changes, size) => {
    const bytes = Buffer.from(TRAFFIC);
    for (const [at, value] of changes) bytes[at] = value;
    expect(parse(bytes, size)).toEqual(parse(bytes, bytes.length));
  });
  expect(parse(TRAFFIC, 1)).toHaveLength(10);
  fc.assert(property, { seed: 10, numRuns: 1000 });
});

test('arbitrary frames and header blocks parse or are refused', () => {
  const property = fc.property(
    fc.nat(10),
    fc.uint8Array({ maxLength: 40, size: 'max' }),
    fc.boolean(),
    (type, noise, zipped) => {
      const payload = zipped
        ? Buffer.concat([words(1), compress(Buffer.concat([words(1, 2), noise]))])
        : noise;
      const bytes = Buffer.concat([words(0x80030000 + type, payload.length), payload, noise]);
      expect(parse(bytes, 7)).toEqual(parse(bytes, bytes.length));
    },
  );
  fc.assert(property, { seed: 10, numRuns: 1000 });
});
