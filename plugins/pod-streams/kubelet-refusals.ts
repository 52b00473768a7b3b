// A kubelet's refusals, as kube-apiserver passes them on.
import type { IncomingMessage } from 'node:http';
import { StatusError } from '../../runtime/errors/status-error.js';
import { quote } from '../../runtime/values/quote.js';

const MAX_TEXT_BYTES = 50_000;

/** By status code: the reason, and the words that replace the kubelet's own, if any do. */
const LOG_REFUSALS: Readonly<Record<number, readonly [reason: string, words?: string]>> = {
  401: ['Unauthorized', 'the server has asked for the client to provide credentials'],
  403: ['Forbidden'],
  404: ['NotFound', 'the server could not find the requested resource'],
  405: ['MethodNotAllowed', 'the server does not allow this method on the requested resource'],
  406: ['NotAcceptable'],
  409: ['Conflict', 'the server reported a conflict'],
  415: ['UnsupportedMediaType'],
  422: ['Invalid', 'the server rejected our request due to an error in our request'],
  429: ['TooManyRequests', 'the server has received too many requests and has asked us to try again later'],
  503: ['ServiceUnavailable', 'the server is currently unable to handle the request'],
  504: [
    'Timeout',
    'the server was unable to return a response in the time allotted, but may still be processing the request',
  ],
};

/** A 500 that gives no reason. */
export const failure = (message: string): StatusError =>
  new StatusError('', message, undefined, { code: 500 });

async function textOf(response: IncomingMessage): Promise<string> {
  let bytes = Buffer.alloc(0);
  try {
    for await (const chunk of response) {
      bytes = Buffer.concat([bytes, chunk]);
      if (bytes.length >= MAX_TEXT_BYTES) break;
    }
  } catch {
    // A refusal that breaks off is still a refusal.
  }
  return bytes.toString('utf8', 0, MAX_TEXT_BYTES);
}

function unusualRefusal(code: number, text: string): readonly [reason: string, words: string] {
  return code >= 500
    ? ['InternalError', `an error on the server (${quote(text)}) has prevented the request from succeeding`]
    : ['', `the server responded with the status code ${code} but did not return more information`];
}

export async function refusalOfLog(response: IncomingMessage, pod: string): Promise<StatusError> {
  const { statusCode: code = 0, headers } = response;
  if (code < 400 && headers.location) return failure(`Get ${quote(headers.location)}: redirects forbidden`);
  if (code < 400) return failure(`invalid log response: status code ${code}`);
  const text = await textOf(response);
  if (code === 400) return new StatusError('BadRequest', text);
  if (code === 500)
    return new StatusError('InternalError', `Internal error occurred: ${text}`, {
      causes: [{ message: text }],
    });
  const [reason, words = text] = LOG_REFUSALS[code] ?? unusualRefusal(code, text);
  return new StatusError(reason, `${words} ( pods/log ${pod})`, { name: pod, kind: 'pods/log' }, { code });
}

export async function refusalOfUpgrade(response: IncomingMessage): Promise<StatusError> {
  const code = response.statusCode ?? 0;
  if (code < 400) return failure(`invalid upgrade response: status code ${code}`);
  const message = (await textOf(response)).trim() || `the kubelet answered with the status code ${code}`;
  return StatusError.received({ code, message });
}
