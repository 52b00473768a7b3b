import type { Logger } from '../../runtime/logger.js';
import type { Webhook } from '../webhooks/webhook.js';
import type { Sink } from './backends.js';
import { FORMATS } from './event.js';
import { LogFile, type Rotation } from './log-file.js';

type Format = keyof typeof FORMATS;

export function fileSink(path: string, format: Format, rotation: Rotation, logger: Logger): Sink {
  const file = new LogFile(path, rotation, logger);
  return {
    name: 'log',
    print: FORMATS[format],
    write: (lines) => lines.forEach((line) => file.append(line)),
    close: () => file.close(),
  };
}

export function outputSink(format: Format): Sink {
  // A write is told of its own failure, which would otherwise also end the process.
  const ignore = () => {};
  process.stdout.on('error', ignore);
  return {
    name: 'log',
    print: FORMATS[format],
    write: (lines) =>
      new Promise((resolve, reject) =>
        process.stdout.write(`${lines.join('\n')}\n`, (error) => (error ? reject(error) : resolve())),
      ),
    close: () => void process.stdout.off('error', ignore),
  };
}

export async function webhookSink({ open, post }: Webhook): Promise<Sink> {
  const closed = new AbortController();
  await open(closed.signal);
  const head = '{"kind":"EventList","apiVersion":"audit.k8s.io/v1","metadata":{},"items":[';
  return {
    name: 'webhook',
    print: (event) => FORMATS.json({ ...event, kind: undefined, apiVersion: undefined }),
    write: async (lines) => void (await post(`${head}${lines.join(',')}]}`)),
    close: () => closed.abort(),
  };
}
