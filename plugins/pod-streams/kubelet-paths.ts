// The kubelet's URL for each stream of a pod.
import type { Pod } from '../../generated/core/v1/types.js';
import { badRequest } from '../../runtime/errors/status-error.js';
import { quote } from '../../runtime/values/quote.js';
import type { AttachOptions, ExecOptions, LogOptions, PortForwardOptions } from './pod-runtime.js';

type Value = string | number | bigint | boolean | undefined;

/** Names are valid when they are written, but a store may have been filled by other means. */
function segmentOf(name = ''): string {
  if (['', '.', '..'].includes(name) || name.includes('/'))
    throw badRequest(`${quote(name)} cannot be part of a kubelet's path`);
  return encodeURIComponent(name);
}

/** What is absent or false is left out of the query. */
function pathOf(verb: string, { metadata }: Pod, rest: string[], values: Record<string, Value | Value[]>) {
  const query = new URLSearchParams();
  for (const [name, given] of Object.entries(values))
    for (const value of [given].flat())
      if (value !== undefined && value !== false) query.append(name, String(value));
  query.sort();
  const path = [verb, metadata.namespace, metadata.name, ...rest].map(segmentOf).join('/');
  return query.size > 0 ? `/${path}?${query}` : `/${path}`;
}

export function logPath(pod: Pod, options: LogOptions): string {
  const { container, follow, previous, timestamps, sinceSeconds, sinceTime, tailLines, limitBytes } = options;
  const query = { follow, previous, timestamps, sinceSeconds, sinceTime, tailLines, limitBytes };
  return pathOf('containerLogs', pod, [container], query);
}

export function terminalPath(
  verb: 'exec' | 'attach',
  pod: Pod,
  options: AttachOptions & Partial<ExecOptions>,
) {
  const { container, command, stdin, stdout, stderr, tty } = options;
  const query = { command, input: stdin && 1, output: stdout && 1, error: stderr && 1, tty: tty && 1 };
  return pathOf(verb, pod, [container], query);
}

export function portForwardPath(pod: Pod, { ports }: PortForwardOptions): string {
  return pathOf('portForward', pod, [], { port: ports?.join(',') || undefined });
}
