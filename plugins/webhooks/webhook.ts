// Calls the server that a file in kubeconfig format names. No error here quotes what was sent or answered.
import type { IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../runtime/errors/user-error.js';
import type { Plugin } from '../../runtime/plugin.js';
import type { TraceHeaders, Tracer } from '../../runtime/tracer.js';
import { isObject, type Json } from '../../runtime/values/json.js';
import { lazy } from '../../runtime/values/lazy.js';
import type { Dial } from '../../runtime/http/dial.js';
import { readAtMost } from '../dialing/bounded-read.js';

interface WebhookOptions {
  /** The plugin's name. */
  readonly name: string;
  /** The flag that gave the file, for errors. */
  readonly flag: string;
  readonly file: string;
  readonly dial?: Dial;
  readonly tracer?: Tracer;
  /** For one call, with all its attempts. */
  readonly timeoutMs?: number;
  readonly attempts?: number;
  /** The first wait between attempts. Each is half as long again as the last. */
  readonly backoffMs?: number;
}

export interface Webhook {
  /** Stops the start if the file is wrong, and ends calls and connections at shutdown. */
  readonly plugin: Plugin;
  /** The same for a caller that outlives plugins. Calls end when `signal` aborts. */
  open(signal: AbortSignal): Promise<void>;
  /** Sends an object as JSON, or text as it is. Resolves with a 2xx answer, or with nothing if that is not JSON. */
  post(body: object | string): Promise<Json | undefined>;
}

const MAX_ANSWER_BYTES = 1024 * 1024;
const PASSING_FAULTS = new Set<unknown>(['ECONNRESET', 'EPIPE', 429, 500, 502, 503, 504]);

async function answerOf(response: IncomingMessage): Promise<Json | undefined> {
  const text = await readAtMost(response, MAX_ANSWER_BYTES);
  if (text === undefined) throw new Error(`the webhook's answer is longer than ${MAX_ANSWER_BYTES} bytes`);
  const code = response.statusCode ?? 0;
  if (code < 200 || code > 299) throw Object.assign(new Error(`the webhook answered ${code}`), { code });
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function webhook(options: WebhookOptions): Webhook {
  const { name, flag, file, dial, timeoutMs = 30_000, attempts = 5, backoffMs = 500 } = options;
  const calls = new Set<AbortController>();
  const connection = lazy(async () => {
    const { openConnection } = await import('./connection.js');
    return openConnection(file, dial).catch((error: unknown) => {
      throw error instanceof UserError ? new UserError(`${flag} ${file}: ${error.message}`) : error;
    });
  });

  async function persist(body: string, signal: AbortSignal): Promise<Json | undefined> {
    const ask = async (trace?: TraceHeaders) =>
      answerOf(await (await connection()).post(body, signal, trace));
    for (let attempt = 1; ; attempt++) {
      try {
        return await (options.tracer?.webhook(name, ask) ?? ask());
      } catch (error) {
        if (attempt >= attempts || !isObject(error) || !PASSING_FAULTS.has(error.code)) throw error;
      }
      await sleep(backoffMs * 1.5 ** (attempt - 1) * (1 + Math.random() / 5), undefined, { signal });
    }
  }

  async function open(signal: AbortSignal): Promise<void> {
    const { close } = await connection();
    signal.addEventListener('abort', () => {
      for (const call of calls) call.abort(new Error('the server is stopping'));
      close();
    });
  }

  return {
    plugin: { name, postStart: ({ signal }) => open(signal) },
    open,
    async post(body) {
      const call = new AbortController();
      const deadline = setTimeout(
        () => call.abort(new Error(`the webhook gave no answer within ${timeoutMs / 1000} seconds`)),
        timeoutMs,
      );
      calls.add(call);
      try {
        return await persist(typeof body === 'string' ? body : JSON.stringify(body), call.signal);
      } catch (error) {
        throw call.signal.aborted ? call.signal.reason : error;
      } finally {
        clearTimeout(deadline);
        calls.delete(call);
      }
    },
  };
}
