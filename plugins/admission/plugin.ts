import type { Authorizer } from '../../runtime/access.js';
import type { AdmissionPlugin } from '../../runtime/admission.js';
import type { Metrics } from '../../runtime/metrics/metrics.js';
import type { PluginContext } from '../../runtime/plugin.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Storage } from '../../runtime/storage/storage.js';
import type { Tracer } from '../../runtime/tracer.js';
import type { Awaitable } from '../../runtime/values/json.js';
import type { Lag } from '../stored/lag.js';
import type { Dial } from '../../runtime/http/dial.js';
import type { Egress } from '../dialing/egress.js';
import type { ResolveService } from '../dialing/services.js';
import type { Charges } from '../quota/open-charges.js';

/** What a server lends to its admission plugins. */
export interface AdmissionServices {
  readonly scheme: Scheme;
  readonly storage: Storage;
  readonly authorize: Authorizer;
  readonly resolveService: ResolveService;
  readonly dial: Dial | undefined;
  readonly egress: Egress;
  readonly metrics: Metrics;
  readonly tracer?: Tracer;
  readonly charges: Charges;
  readonly flags: {
    readonly controllers: readonly string[];
    readonly defaultNotReadyTolerationSeconds: number;
    readonly defaultUnreachableTolerationSeconds: number;
  };
}

/** A plugin's part of `--admission-control-config-file`. */
export interface PluginConfig {
  /** Not yet checked. */
  readonly value: unknown;
  /** Paths in the value are relative to this. */
  readonly folder: string;
  /** The flag and the file, for errors. */
  readonly source: string;
}

export interface AdmissionContext extends AdmissionServices, PluginContext {
  readonly config: PluginConfig | undefined;
  /** Holds the plugin's steps back whenever this follower is behind storage. */
  readonly waitFor?: (lag: Lag) => void;
}

/** The default export of a plugin's file. It throws if its config is wrong. */
type MakeAdmission = (context: AdmissionContext) => Awaitable<AdmissionPlugin>;

/** A plugin that takes a config exports this too. It throws what the default export would, and starts nothing. */
type CheckConfig = (config: PluginConfig | undefined) => unknown;

export interface AdmissionEntry {
  /** As `--enable-admission-plugins` spells it. */
  readonly name: string;
  /** It runs unless it is disabled. */
  readonly on?: true;
  /** The resources whose writes it sees, subresources included, such as `ingresses.networking.k8s.io`. By default, all. */
  readonly sees?: readonly string[];
  /** It is left out unless this resource is served. */
  readonly needs?: string;
  /** Called by the first write that it sees, or at the start if it has a config or is on by request. */
  load(): Promise<{ default: MakeAdmission; checkConfig?: CheckConfig }>;
}
