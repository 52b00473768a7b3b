// A stream's options, read from the query.
import { badRequest } from '../errors/status-error.js';
import { flag } from '../http/request-info.js';
import type { Kind } from '../kind.js';
import type { ApiObject } from '../meta/types.js';
import type { Schema } from '../schema/schema.js';
import { setOwn, type Json, type JsonObject } from '../values/json.js';
import type { TerminalOptions } from './hooks.js';

function scalarOf({ type }: Schema, name: string, text: string): Json {
  if (type === 'integer' && /^[+-]?\d{1,19}$/.test(text))
    return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
  if (type === 'number' && text.trim() && Number.isFinite(Number(text))) return Number(text);
  if (type !== 'integer' && type !== 'number') return text;
  throw badRequest(`the option ${name} must be of type ${type}, not ${JSON.stringify(text)}`);
}

/** A list is spelt by repeating its name, and one of numbers with commas too. Unknown names are ignored. */
export function decodeQuery(kind: Kind, query: URLSearchParams): ApiObject {
  const options: JsonObject = { apiVersion: kind.apiVersion, kind: kind.kind };
  for (const [name, schema] of Object.entries(kind.schema.properties ?? {})) {
    const given = query.getAll(name);
    if (given[0] === undefined || Object.hasOwn(options, name) || name === 'metadata') continue;
    const { type, items = {} } = schema;
    if (type === 'boolean') setOwn(options, name, flag(query, name) === true);
    else if (type !== 'array') setOwn(options, name, scalarOf(schema, name, given[0]));
    else {
      const texts = items.type === 'string' ? given : given.flatMap((text) => text.split(','));
      setOwn(
        options,
        name,
        texts.map((text) => scalarOf(items, name, text)),
      );
    }
  }
  return kind.decode(options);
}

export const channelsOf = ({ stdin, stdout, stderr, tty }: ApiObject): TerminalOptions => ({
  stdin: stdin === true,
  stdout: stdout === true,
  stderr: stderr === true && tty !== true,
  tty: tty === true,
});

export const portsOf = ({ ports }: ApiObject): number[] => (Array.isArray(ports) ? ports.map(Number) : []);
