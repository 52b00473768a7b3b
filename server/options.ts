import type { Dial } from '../plugins/dialing/agent.js';
import { UserError } from '../runtime/errors/user-error.js';
import { LOG_FORMATS, type Logger } from '../runtime/logger.js';
import type { ProxyTarget } from '../runtime/streams/hooks.js';
import type { Tracer } from '../runtime/tracer.js';
import { admissionProblems } from './admission.js';
import { readGivenCertificate } from './credentials/given-certificate.js';
import { readKubeletTls } from './credentials/kubelet-tls.js';
import type { KeyPair, ServingCertificate } from './credentials/pem.js';
import { etcdChoiceOf, type EtcdChoice } from './etcd-options.js';
import { checkExtensions, type Extensions } from './extensions.js';
import { type Flag, occurrences } from './flag-values.js';
import { flagName, flags } from './flags.js';
import { runtimeConfigProblems } from './presets.js';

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
  readonly dial: Dial | undefined;
  /** There once the server has begun to trace. */
  readonly tracer?: Tracer;
}

function parseFlags(options: Readonly<Record<string, unknown>>, problems: string[]) {
  const values = Object.entries<Flag<unknown>>(flags).map(([option, flag]) => {
    const given = options[option] ?? flag.default;
    const parsed = (given === undefined ? [] : occurrences(flag, given)).map((each) => {
      const value = flag.parse(String(each));
      if (value === undefined) {
        problems.push(`${flagName(option)} must be ${flag.expected}, not ${JSON.stringify(each)}`);
      }
      return value;
    });
    return [option, flag.repeatable ? parsed : parsed[0]];
  });
  // Each value comes from its own flag's parser, and is missing only if that is reported.
  return Object.fromEntries(values) as FlagValues;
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

/** Fills in the defaults and checks everything. Throws one error with a line for each wrong option. */
export function completeOptions(
  options: StartOptions,
  earlierProblems: readonly string[] = [],
): ServerConfig {
  const { groups = [], plugins = [], podRuntime, logger, dial, ...given } = options;
  const problems = [...earlierProblems];
  for (const option of Object.keys(given)) {
    if (!Object.hasOwn(flags, option)) problems.push(`there is no option ${JSON.stringify(option)}`);
  }
  checkExtensions({ groups, plugins, podRuntime }, (message) => problems.push(message));
  if (dial !== undefined && typeof dial !== 'function') problems.push('dial must be a function');
  const values = parseFlags(given, problems);
  if (values.runtimeConfig) problems.push(...runtimeConfigProblems(values.runtimeConfig));
  problems.push(...admissionProblems(values));
  const givenCertificate = readGivenCertificate(values.tlsCertFile, values.tlsPrivateKeyFile, problems);
  const givenProxyClient = readGivenCertificate(
    values.proxyClientCertFile,
    values.proxyClientKeyFile,
    problems,
    ['--proxy-client-cert-file', '--proxy-client-key-file'],
  );
  const etcd = etcdChoiceOf(values, given.storageBackend, problems);
  const kubeletTls = readKubeletTls(values, problems);
  if (problems.length > 0) throw new UserError(problems.join('\n'));

  const storageBackend = etcd ? 'etcd3' : values.storageBackend;
  const needsFolder = storageBackend === 'lmdb' || given.dataDir !== undefined;
  return {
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
  };
}
