// The subprotocols that Kubernetes speaks over SPDY.
import type { TerminalOptions } from '../hooks.js';

const V4 = 'v4.channel.k8s.io';
const V3 = 'v3.channel.k8s.io';
export const ORIGINAL_PROTOCOL = 'channel.k8s.io';

/** Best first. */
export const TERMINAL_PROTOCOLS: readonly string[] = [V4, V3, 'v2.channel.k8s.io', ORIGINAL_PROTOCOL];
export const PORT_FORWARD_PROTOCOL = 'portforward.k8s.io';

export type TerminalStreamType = 'error' | 'stdin' | 'stdout' | 'stderr' | 'resize';

/** Before v4, the error stream has the bare message of a failure, and nothing for a success. */
export const sendsStatus = (protocol: string): boolean => protocol === V4;

/** The streams that a client opens, in order. */
export function streamTypesOf(
  protocol: string,
  { stdin, stdout, stderr, tty }: TerminalOptions,
): TerminalStreamType[] {
  const types: TerminalStreamType[] = ['error'];
  if (stdin) types.push('stdin');
  if (stdout) types.push('stdout');
  if (stderr && !tty) types.push('stderr');
  if (tty && (protocol === V4 || protocol === V3)) types.push('resize');
  return types;
}
