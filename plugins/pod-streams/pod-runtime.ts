import type { Pod } from '../../generated/core/v1/types.js';
import type {
  ByteSource,
  PortConnector,
  StreamContext,
  TerminalContext,
  TerminalOptions,
} from '../../runtime/streams/hooks.js';
import type { Awaitable } from '../../runtime/values/json.js';

export interface LogOptions {
  /** One of the pod's, also where the client named none. */
  container: string;
  follow?: boolean;
  previous?: boolean;
  timestamps?: boolean;
  sinceSeconds?: number | bigint;
  /** In RFC 3339. Never together with `sinceSeconds`. */
  sinceTime?: string;
  tailLines?: number | bigint;
  limitBytes?: number | bigint;
  insecureSkipTLSVerifyBackend?: boolean;
}

export interface AttachOptions extends TerminalOptions {
  /** One of the pod's, also where the client named none. */
  container: string;
}

export interface ExecOptions extends AttachOptions {
  command: string[];
}

export interface PortForwardOptions {
  /** Most clients name a port only as they connect to it. */
  ports?: number[];
}

/**
 * Answers for pods' containers, in place of their kubelets. Each method is the hook of a stream,
 * and is called with valid options, whether or not the pod has a node.
 */
export interface PodRuntime {
  log?(pod: Pod, context: StreamContext<LogOptions>): Awaitable<ByteSource | undefined>;
  /** Resolves with the exit code, where nothing is 0. */
  exec?(pod: Pod, context: TerminalContext<ExecOptions>): Awaitable<number | void>;
  attach?(pod: Pod, context: TerminalContext<AttachOptions>): Awaitable<number | void>;
  portForward?(pod: Pod, context: StreamContext<PortForwardOptions>): Awaitable<PortConnector>;
}
