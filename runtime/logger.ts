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
export function textLogger(write: (line: string) => void): Logger {
  const log =
    (level: string) =>
    (message: string, fields: object = {}) =>
      write([new Date().toISOString(), level, message, ...Object.entries(fields).map(formatField)].join(' '));
  return { info: log('info'), error: log('error') };
}
