// The framing of SPDY/3.1. Header blocks pass through here still compressed.

const VERSION = 3;
const HEAD_BYTES = 8;
const MAX_CONTROL_BYTES = 64 * 1024;
const FIN = 1;
export const MAX_STREAM_ID = 0x7fffffff;

const TYPES = {
  SYN_STREAM: 1,
  SYN_REPLY: 2,
  RST_STREAM: 3,
  SETTINGS: 4,
  PING: 6,
  GOAWAY: 7,
  HEADERS: 8,
  WINDOW_UPDATE: 9,
} as const;

/** The statuses of RST_STREAM. */
export const RESET = { protocolError: 1, invalidStream: 2, refused: 3, cancel: 5, alreadyClosed: 9 } as const;
/** The statuses of GOAWAY. */
export const GOAWAY = { ok: 0, protocolError: 1 } as const;

export type Frame =
  | { type: 'DATA'; id: number; fin: boolean; data: Buffer }
  | { type: 'SYN_STREAM' | 'SYN_REPLY' | 'HEADERS'; id: number; fin: boolean; block: Buffer }
  | { type: 'RST_STREAM' | 'GOAWAY'; id: number; status: number }
  | { type: 'PING'; id: number };

/** The peer has broken the protocol or a limit, and the connection cannot go on. */
export class ProtocolError extends Error {
  override readonly name = 'ProtocolError';
}

export function words(...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(4 * values.length);
  values.forEach((value, index) => bytes.writeUInt32BE(value, 4 * index));
  return bytes;
}

function payloadOf(frame: Frame): Buffer {
  if ('data' in frame) return frame.data;
  if ('status' in frame) return words(frame.id, frame.status);
  if (frame.type === 'PING') return words(frame.id);
  // A new stream has no associated stream, priority or slot.
  return Buffer.concat([words(frame.id), Buffer.alloc(frame.type === 'SYN_STREAM' ? 6 : 0), frame.block]);
}

export function encodeFrame(frame: Frame): Buffer {
  const payload = payloadOf(frame);
  const first = frame.type === 'DATA' ? frame.id : 0x80000000 + (VERSION << 16) + TYPES[frame.type];
  const flags = 'fin' in frame && frame.fin ? FIN : 0;
  return Buffer.concat([words(first, (flags << 24) + payload.length), payload]);
}

/** Gives nothing for a frame to ignore: one of an unknown type, or of the flow control that Kubernetes omits. */
function decodeControl(code: number, fin: boolean, payload: Buffer): Frame | undefined {
  // The keys of a constant.
  const type = (Object.keys(TYPES) as (keyof typeof TYPES)[]).find((name) => TYPES[name] === code);
  const { length } = payload;
  const id = () => payload.readUInt32BE(0) & MAX_STREAM_ID;
  function check(fits: boolean) {
    if (!fits) throw new ProtocolError(`a ${type} frame cannot have ${length} bytes`);
  }
  switch (type) {
    case 'SYN_STREAM':
    case 'SYN_REPLY':
    case 'HEADERS': {
      const start = type === 'SYN_STREAM' ? 10 : 4;
      check(length >= start);
      return { type, id: id(), fin, block: payload.subarray(start) };
    }
    case 'RST_STREAM':
    case 'GOAWAY':
      check(length === 8);
      return { type, id: id(), status: payload.readUInt32BE(4) };
    case 'PING':
      check(length === 4);
      return { type, id: payload.readUInt32BE(0) };
    case 'SETTINGS':
      return void check(length >= 4 && length === 4 + 8 * payload.readUInt32BE(0));
    case 'WINDOW_UPDATE':
      return void check(length === 8);
    case undefined:
      return undefined;
  }
}

interface Head {
  /** The stream of a DATA frame, or the type of a control frame. */
  readonly subject: number;
  readonly fin: boolean;
  /** Where a control frame's payload is gathered. */
  readonly payload: Buffer | undefined;
  missing: number;
}

function decodeHead(bytes: Buffer): Head {
  const fin = (bytes.readUInt8(4) & FIN) !== 0;
  const missing = bytes.readUIntBE(5, 3);
  if (bytes.readInt8(0) >= 0) return { subject: bytes.readUInt32BE(0), fin, missing, payload: undefined };
  const version = bytes.readUInt16BE(0) & 0x7fff;
  if (version !== VERSION) throw new ProtocolError(`a frame is of SPDY version ${version}, not ${VERSION}`);
  if (missing > MAX_CONTROL_BYTES)
    throw new ProtocolError(`a control frame has ${missing} bytes, and the limit is ${MAX_CONTROL_BYTES}`);
  return { subject: bytes.readUInt16BE(2), fin, missing, payload: Buffer.allocUnsafe(missing) };
}

/** Takes bytes that are cut anywhere. DATA is never held: it comes out in pieces, as it arrives. */
export class FrameReader {
  readonly #headBytes = Buffer.alloc(HEAD_BYTES);
  #filled = 0;
  #head: Head | undefined;

  *read(chunk: Buffer): Generator<Frame> {
    for (let at = 0; at < chunk.length;) {
      if (!this.#head) {
        const copied = chunk.copy(this.#headBytes, this.#filled, at);
        at += copied;
        this.#filled = (this.#filled + copied) % HEAD_BYTES;
        if (this.#filled > 0) return;
        this.#head = decodeHead(this.#headBytes);
      }
      const head = this.#head;
      const data = chunk.subarray(at, at + head.missing);
      head.payload?.set(data, head.payload.length - head.missing);
      at += data.length;
      head.missing -= data.length;
      const whole = head.missing === 0;
      if (whole) this.#head = undefined;
      if (!head.payload) yield { type: 'DATA', id: head.subject, fin: whole && head.fin, data };
      const control = whole && head.payload && decodeControl(head.subject, head.fin, head.payload);
      if (control) yield control;
    }
  }
}
