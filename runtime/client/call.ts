// One call to the API: JSON in and out, failures as errors.
import { STATUS_CODES } from 'node:http';
import { finished, PassThrough, type Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseStoredJson, printJson } from '../codecs/json.js';
import { StatusError } from '../errors/status-error.js';
import { isObject, type Json } from '../values/json.js';
import { ConnectionError, type Client, type ClientRequest, type ClientResponse } from './client.js';

export interface Call extends Pick<ClientRequest, 'method' | 'path' | 'headers' | 'signal'> {
  readonly query?: object;
  readonly body?: unknown;
  readonly contentType?: string;
}

/** A server that asks for patience gets this many more tries, and this much waiting in all. */
const MAX_RETRIES = 10;
const MAX_WAIT_SECONDS = 30;
const SHOWN_CHARACTERS = 1000;

/** Rejects with the signal's own reason. */
export async function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  await sleep(milliseconds, undefined, { signal }).catch(() => signal?.throwIfAborted());
}

/** Doubles with each failure, and is spread so that clients do not all come back at once. */
export const backOff = (failures: number, first: number, most: number): number =>
  Math.min(first * 2 ** failures, most) * (0.5 + Math.random() / 2);

export const brokenOff = (cause: unknown): Error =>
  new ConnectionError("the server's answer broke off", { cause });

/** The body, failing as calls do, and only to those who listen. `start` is what was read of it already. */
export function bytesOf({ body }: ClientResponse, signal: AbortSignal | undefined, start?: Buffer): Readable {
  const bytes = new PassThrough().on('error', () => {}).once('close', () => body.destroy());
  if (start) bytes.write(start);
  finished(body, (cause) => {
    if (signal?.aborted) bytes.destroy(signal.reason);
    else if (cause) bytes.destroy(brokenOff(cause));
  });
  return body.pipe(bytes);
}

export async function* textOf({ body }: ClientResponse, signal?: AbortSignal): AsyncGenerator<string> {
  try {
    yield* body.setEncoding('utf8');
  } catch (cause) {
    signal?.throwIfAborted();
    throw brokenOff(cause);
  }
  signal?.throwIfAborted();
}

async function wholeTextOf(response: ClientResponse, signal?: AbortSignal): Promise<string> {
  let text = '';
  for await (const piece of textOf(response, signal)) text += piece;
  return text;
}

export function parseOrNothing(text: string): Json | undefined {
  try {
    return parseStoredJson(text);
  } catch {
    return undefined;
  }
}

export function notAnObject(text: string): Error {
  return new Error(`the server's answer is not a JSON object of the API: ${printJson(text.slice(0, 100))}`);
}

export function failureOf({ status: code, headers }: ClientResponse, text: string): StatusError {
  const value = parseOrNothing(text);
  const message = `the server answered ${code}: ${text.trim().slice(0, SHOWN_CHARACTERS) || STATUS_CODES[code]}`;
  const status = isObject(value) && value.kind === 'Status' ? value : {};
  const wait = headers['retry-after'] ?? '';
  const details = /^\d+$/.test(wait)
    ? { ...(isObject(status.details) && status.details), retryAfterSeconds: Number(wait) }
    : status.details;
  return StatusError.received({ message, ...status, code, details });
}

/** The values of `query` are scalars, or lists of them, which repeat their name. */
export function withQuery(path: string, query: object = {}): string {
  const params = new URLSearchParams();
  for (const [name, given] of Object.entries(query))
    for (const value of [given].flat())
      if (value !== undefined && value !== null) params.append(name, String(value));
  return params.size > 0 ? `${path}${path.includes('?') ? '&' : '?'}${params}` : path;
}

/** Resolves once a successful answer has begun, which for a call that asks to upgrade is a 101. */
export async function begin(client: Client, call: Call): Promise<ClientResponse> {
  const { method, signal, contentType = 'application/json' } = call;
  const path = withQuery(call.path, call.query);
  const body = call.body === undefined ? undefined : printJson(call.body);
  const headers = {
    accept: 'application/json',
    ...(body && { 'content-type': contentType }),
    ...call.headers,
  };
  const succeeds = (status: number) =>
    call.headers?.upgrade ? status === 101 : status >= 200 && status < 300;

  for (let retries = 0, waited = 0; ; retries++) {
    const response = await client.send({ method, path, headers, body, signal });
    if (succeeds(response.status)) return response;
    if (response.status < 300) {
      response.body.destroy();
      throw new ConnectionError(`the server answered ${response.status} and did not switch protocols`);
    }
    const failure = failureOf(response, await wholeTextOf(response, signal));
    const seconds = failure.code === 429 ? failure.details?.retryAfterSeconds : undefined;
    if (seconds === undefined || retries === MAX_RETRIES || !((waited += seconds) <= MAX_WAIT_SECONDS))
      throw failure;
    await pause(seconds * 1000, signal);
  }
}

export async function perform<Answer>(client: Client, call: Call): Promise<Answer> {
  const text = await wholeTextOf(await begin(client, call), call.signal);
  const value = parseOrNothing(text);
  if (!isObject(value)) throw notAnObject(text);
  // The server checks its objects against the schema that the type was made from.
  return value as Answer;
}
