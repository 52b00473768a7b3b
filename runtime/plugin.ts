import { setMaxListeners } from 'node:events';
import type { AdmissionRequest, ChainedPlugin } from './admission.js';
import type { Client } from './client/client.js';
import { messageOf } from './errors/message.js';
import { UserError } from './errors/user-error.js';
import type { HealthCheck } from './health.js';
import type { Logger } from './logger.js';
import type { Awaitable } from './values/json.js';

export interface PluginContext {
  /** Reaches this server, with every right and without the network. */
  readonly client: Client;
  readonly logger: Logger;
  /** Aborts once the plugin is to stop, after its `preShutdown`. */
  readonly signal: AbortSignal;
}

/** Adds to a server what concerns more than one kind. */
export interface Plugin {
  /** Unique in a server: letters, digits, `.`, `_` and `-`. */
  readonly name: string;
  /** Sees every write. Either step refuses it by throwing a `StatusError`. */
  readonly admission?: {
    /** Runs before the kind's strategy, and may change `request.object` in place. */
    mutate?(request: AdmissionRequest, context: PluginContext): Awaitable<void>;
    /** Sees the object as it will be stored. */
    validate?(request: AdmissionRequest, context: PluginContext): Awaitable<void>;
  };
  /** The server is ready once each of these has finished, in order. */
  postStart?(context: PluginContext): Awaitable<void>;
  /** Runs while the server still answers `client`, in reverse order, for each plugin that has started. */
  preShutdown?(context: PluginContext): Awaitable<void>;
}

/** What only the server's own plugins may do. */
export interface BuiltInPlugin extends Plugin {
  /** Runs as `/readyz` begins to fail, while all else is served. A reload does not run it. */
  shutdownBegins?(context: PluginContext): Awaitable<void>;
}

/** The plugins cannot be started. */
export class PluginError extends UserError {}

const PATIENCE_SECONDS = { postStart: 30, shutdownBegins: 5, preShutdown: 5 };

async function runHook(plugin: BuiltInPlugin, hook: keyof typeof PATIENCE_SECONDS, context: PluginContext) {
  const seconds = PATIENCE_SECONDS[hook];
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((_, reject) => {
    timer = setTimeout(
      () => reject(new Error(`it did not finish within ${seconds} seconds`)),
      seconds * 1000,
    );
  });
  try {
    await Promise.race([plugin[hook]?.(context), late]);
  } finally {
    clearTimeout(timer);
  }
}

/** Runs one server's plugins. They can be started again after they have stopped. */
export class PluginHost {
  readonly admission: readonly ChainedPlugin[];
  readonly healthChecks: readonly HealthCheck[];
  readonly #plugins: readonly Plugin[];
  readonly #services: () => Omit<PluginContext, 'signal'>;
  readonly #passed = new Set<Plugin>();
  readonly #running: Plugin[] = [];
  #stopping = new AbortController();
  #current: PluginContext | undefined;

  /** `services` is first called once there is a server, which is made from this host's steps and checks. */
  constructor(plugins: readonly BuiltInPlugin[], services: () => Omit<PluginContext, 'signal'>) {
    const twin = plugins.find(({ name }, index) => plugins.findIndex((each) => each.name === name) < index);
    if (twin) throw new PluginError(`two plugins are named ${twin.name}; rename one`);
    this.#plugins = plugins;
    this.#services = services;
    this.admission = plugins.map(({ name, admission }) => ({
      name,
      mutate: admission?.mutate && ((request) => admission.mutate?.(request, this.#context())),
      validate: admission?.validate && ((request) => admission.validate?.(request, this.#context())),
    }));
    const started = plugins
      .filter((plugin) => plugin.postStart)
      .map((plugin) => ({ name: `poststarthook/${plugin.name}`, passes: () => this.#passed.has(plugin) }));
    const notStopped = plugins
      .filter((plugin) => plugin.preShutdown)
      .map((plugin) => ({
        name: `preshutdownhook/${plugin.name}`,
        readinessOnly: true,
        failure: 'the plugin is not running',
        passes: () => this.#running.includes(plugin),
      }));
    this.healthChecks = [...started, ...notStopped];
  }

  #context(): PluginContext {
    return (this.#current ??= { ...this.#services(), signal: this.#stopping.signal });
  }

  /** If one plugin fails, those before it are stopped. */
  async start(): Promise<void> {
    if (this.#stopping.signal.aborted) this.#stopping = new AbortController();
    this.#current = undefined;
    setMaxListeners(0, this.#stopping.signal);
    for (const plugin of this.#plugins) {
      try {
        await runHook(plugin, 'postStart', this.#context());
      } catch (cause) {
        await this.stop();
        const reason = messageOf(cause);
        throw new PluginError(`the plugin ${plugin.name} failed to start: ${reason}`, { cause });
      }
      this.#passed.add(plugin);
      this.#running.push(plugin);
    }
  }

  /** A plugin that fails to stop is logged, and keeps no other from stopping. */
  #windDown(plugin: Plugin, hook: 'shutdownBegins' | 'preShutdown'): Promise<void> {
    const context = this.#context();
    return runHook(plugin, hook, context).catch((error: unknown) =>
      context.logger.error('a plugin failed to stop', { plugin: plugin.name, error }),
    );
  }

  async announceShutdown(): Promise<void> {
    await Promise.all(this.#running.map((plugin) => this.#windDown(plugin, 'shutdownBegins')));
  }

  async stop(): Promise<void> {
    for (const plugin of this.#running.splice(0).reverse()) await this.#windDown(plugin, 'preShutdown');
    this.#stopping.abort();
  }
}
