import { quote } from './values/quote.js';

export interface Logger {
  info(message: string, fields?: object): void;
  error(message: string, fields?: object): void;
}

function formatField([name, value]: [string, unknown]): string {
  if (!(value instanceof Error)) return `${name}=${typeof value === 'string' ? quote(value) : String(value)}`;
  const frames = value.stack?.slice(String(value).length).match(/^ +at .*/gm) ?? [];
  return [`${name}=${quote(String(value))}`, ...frames].join('\n');
}

/** A line for each entry, and an error's stack below it. Values are quoted, so none can pass for an entry. */
function textLogger(write: (line: string) => void): Logger {
  const log =
    (level: string) =>
    (message: string, fields: object = {}) =>
      write([new Date().toISOString(), level, message, ...Object.entries(fields).map(formatField)].join(' '));
  return { info: log('info'), error: log('error') };
}

/** An error gives its text, and its stack under a name of its own. */
function jsonFields([name, value]: [string, unknown]): [string, unknown][] {
  if (!(value instanceof Error)) {
    const isPlain = typeof value === 'number' || typeof value === 'boolean';
    return [[name, isPlain ? value : String(value)]];
  }
  return [
    [name, String(value)],
    ['stack', value.stack],
  ];
}

/** An object on a line for each entry. No field can replace `ts`, `level` or `msg`. */
export function jsonLogger(write: (line: string) => void): Logger {
  const log =
    (level: string) =>
    (msg: string, fields: object = {}) => {
      const head = { ts: Date.now(), level, msg };
      const rest = Object.fromEntries(Object.entries(fields).flatMap(jsonFields));
      write(JSON.stringify({ ...head, ...rest, ...head }));
    };
  return { info: log('info'), error: log('error') };
}

/** By the names that `--logging-format` takes. */
export const LOG_FORMATS = { text: textLogger, json: jsonLogger };

/** How much a server logs. It may change while the server runs. */
export interface Verbosity {
  level: number;
}
