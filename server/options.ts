import type { Dial } from '../runtime/http/dial.js';
import { directEgress, type Egress } from '../plugins/dialing/egress.js';
import { systemClock, type Clock } from '../runtime/clock.js';
import { UserError } from '../runtime/errors/user-error.js';
import { LOG_FORMATS, type Logger } from '../runtime/logger.js';
import type { StorageOptions } from '../runtime/storage/history-storage.js';
import type { Storage } from '../runtime/storage/storage.js';
import type { ProxyTarget } from '../runtime/streams/hooks.js';
import type { Tracer } from '../runtime/tracer.js';
import { whyAbsent } from './flags/absent.js';
import { admissionProblems } from './assembly/admission.js';
import { readGivenCertificate } from './credentials/given-certificate.js';
import { readKubeletTls } from './credentials/kubelet-tls.js';
import type { KeyPair, ServingCertificate } from './credentials/pem.js';
import { etcdChoiceOf, type EtcdChoice } from './flags/etcd.js';
import { checkExtensions, type Extensions } from './extensions.js';
import { type Flag, occurrences } from './flags/values.js';
import { flagName, flags } from './flags/flags.js';
import type { Harness } from './harness.js';
import { hideCredentials, showValue } from './flags/hide-credentials.js';
import { runtimeConfigProblems } from './assembly/presets.js';

type Flags = typeof flags;
type Parsed<K extends keyof Flags> = NonNullable<ReturnType<Flags[K]['parse']>>;
type FlagValues = {
  readonly [K in keyof Flags]: Flags[K] extends { repeatable: true }
    ? readonly Parsed<K>[]
    : Flags[K] extends { default: string }
      ? Parsed<K>
      : Parsed<K> | undefined;
};

/** A value for each flag. A duration or a range is spelt as on the command line, such as `90s`. */
export type FlagOptions = {
  readonly [K in keyof Flags]?: Flags[K] extends { repeatable: true }
    ? string | readonly string[]
    : Flags[K]['placeholder'] extends 'duration'
      ? string
      : Parsed<K> extends object
        ? string
        : Parsed<K>;
};

export interface StartOptions extends FlagOptions {
  /** The default export of a project's `generated/index.ts`. Built-in kinds are served without it. */
  readonly groups?: Extensions['groups'];
  /** They run after the built-in ones, in this order. */
  readonly plugins?: Extensions['plugins'];
  /** Answers for pods' logs, commands and ports. By default, their nodes' kubelets do. */
  readonly podRuntime?: Extensions['podRuntime'];
  /** By default, standard error, in `loggingFormat`. */
  readonly logger?: Logger;
  /** Opens each connection that the server makes, as to a webhook. By default, `net.connect`. */
  readonly dial?: Dial;
}

/** Options that are complete and known to be right. */
export interface ServerConfig extends Omit<FlagValues, 'dataDir'>, Extensions {
  /** Absent if nothing is to be written. */
  readonly dataDir: string | undefined;
  readonly givenCertificate: ServingCertificate | undefined;
  readonly givenProxyClient: KeyPair | undefined;
  readonly etcd: EtcdChoice | undefined;
  readonly kubeletTls: ProxyTarget['tls'];
  readonly logger: Logger;
  /** For calls that belong to none of the networks of `egress`. */
  readonly dial: Dial | undefined;
  /** There once the server has begun to trace. */
  readonly tracer?: Tracer;
  readonly egress: Egress;
  readonly clock: Clock;
  readonly harness?: Harness;
  /** Gives storage that outlives the server, in place of the back end that the flags name. */
  readonly borrowStorage?: (options: StorageOptions) => Promise<Storage>;
  /** Each flag that has a value, given or by default, as on a command line and with credentials hidden. */
  readonly effectiveFlags: readonly string[];
}

function valueProblem(option: string, flag: Flag<unknown>, value: unknown): string {
  const name = flagName(option);
  return whyAbsent(`${name}=${String(value)}`) ?? `${name} must be ${flag.expected}, not ${showValue(value)}`;
}

/** A flag that is wrong is reported and takes its default, so that the others can still be checked. */
function parseFlags(options: Readonly<Record<string, unknown>>, problems: string[]) {
  const wrong = new Set<string>();
  const effectiveFlags: string[] = [];
  const entries = Object.entries<Flag<unknown>>(flags).map(([option, flag]) => {
    const listed = (given: unknown) => (given === undefined ? [] : occurrences(flag, given));
    const given = listed(options[option] ?? flag.default);
    const refused = given.filter((each) => flag.parse(String(each)) === undefined);
    problems.push(...refused.map((each) => valueProblem(option, flag, each)));
    if (refused.length > 0) wrong.add(option);
    const texts = (refused.length > 0 ? listed(flag.default) : given).map(String);
    effectiveFlags.push(...texts.map((text) => `${flagName(option)}=${hideCredentials(text)}`));
    const parsed = texts.map((text) => flag.parse(text));
    return [option, flag.repeatable ? parsed : parsed[0]];
  });
  // Each value comes from its own flag's parser.
  return { values: Object.fromEntries(entries) as FlagValues, wrong, effectiveFlags };
}

/** Throws if any flag is wrong in itself, whatever a config file may add. */
export function checkFlags(options: FlagOptions, earlierProblems: readonly string[]): void {
  const problems = [...earlierProblems];
  parseFlags(options, problems);
  if (problems.length > 0) throw new UserError(problems.join('\n'));
}

/** So that an option that is left `undefined` hides no default when it is spread over one. */
export const withoutUndefined = (options: StartOptions): StartOptions =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));

/** Fills in the defaults. The config is good only without `problems`; `wrong` has the flags that could not be parsed. */
export function readOptions(options: StartOptions) {
  const { groups = [], plugins = [], podRuntime, logger, dial, ...given } = options;
  const problems: string[] = [];
  for (const option of Object.keys(given)) {
    if (!Object.hasOwn(flags, option))
      problems.push(whyAbsent(flagName(option)) ?? `there is no option ${JSON.stringify(option)}`);
  }
  checkExtensions({ groups, plugins, podRuntime }, (message) => problems.push(message));
  if (dial !== undefined && typeof dial !== 'function') problems.push('dial must be a function');
  const { values, wrong, effectiveFlags } = parseFlags(given, problems);
  if (values.runtimeConfig) problems.push(...runtimeConfigProblems(values.runtimeConfig));
  problems.push(...admissionProblems(values));
  const givenCertificate = readGivenCertificate(values.tlsCertFile, values.tlsPrivateKeyFile, problems);
  const givenProxyClient = readGivenCertificate(
    values.proxyClientCertFile,
    values.proxyClientKeyFile,
    problems,
    ['--proxy-client-cert-file', '--proxy-client-key-file'],
  );
  const etcd = etcdChoiceOf(values, given.storageBackend, wrong.has('etcdServers'), problems);
  const kubeletTls = readKubeletTls(values, problems);

  const storageBackend = etcd ? 'etcd3' : values.storageBackend;
  const needsFolder = storageBackend === 'lmdb' || given.dataDir !== undefined;
  const config: ServerConfig = {
    ...values,
    dataDir: needsFolder ? values.dataDir : undefined,
    givenCertificate,
    givenProxyClient,
    storageBackend,
    etcd,
    kubeletTls,
    groups,
    plugins,
    podRuntime,
    logger: logger ?? LOG_FORMATS[values.loggingFormat]((line) => console.error(line)),
    dial,
    egress: directEgress(dial),
    clock: systemClock,
    effectiveFlags,
  };
  return { config, problems, wrong };
}

/** The quick part of `preflight`, which alone gives a config to start with. Throws a line for each wrong option. */
export function completeOptions(options: StartOptions): ServerConfig {
  const { config, problems } = readOptions(options);
  if (problems.length > 0) throw new UserError(problems.join('\n'));
  return config;
}
