// Which checks make up each level in each version, in the order in which they are reported.
import type { PodTemplateSpec } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import * as baseline from './baseline.js';
import type { Check, Violation } from './check.js';
import type { Standard } from './policy.js';
import * as restricted from './restricted.js';

interface Row {
  readonly check: Check;
  /** The first minor version that has it, and the first that no longer does. */
  readonly since?: number;
  readonly until?: number;
  /** The more lenient check that would only say the same again. */
  readonly replaces?: Check;
}

const BASELINE: readonly Row[] = [
  { check: baseline.appArmor },
  { check: baseline.capabilities },
  { check: baseline.hostNamespaces },
  { check: baseline.hostPaths },
  { check: baseline.hostPorts },
  { check: baseline.probeHosts, since: 34 },
  { check: baseline.privileged },
  { check: baseline.maskedHostProc },
  { check: baseline.seLinux },
  { check: baseline.seccompAnnotations, until: 19 },
  { check: baseline.seccomp, since: 19 },
  { check: baseline.sysctls },
  { check: baseline.hostProcess },
];

const RESTRICTED: readonly Row[] = [
  ...BASELINE,
  { check: restricted.privilegeEscalation, since: 8 },
  { check: restricted.capabilities, since: 22, replaces: baseline.capabilities },
  { check: baseline.maskedProc, since: 35, replaces: baseline.maskedHostProc },
  { check: restricted.volumeTypes, replaces: baseline.hostPaths },
  { check: restricted.nonRoot },
  { check: restricted.nonZeroUser, since: 23 },
  { check: restricted.seccomp, since: 19, replaces: baseline.seccomp },
];

const ROWS = { privileged: [], baseline: BASELINE, restricted: RESTRICTED };

export function violationsOf({ metadata, spec }: PodTemplateSpec, { level, minor }: Standard): Violation[] {
  if (!spec) return [];
  const rows = ROWS[level].filter(({ since = 0, until }) => since <= minor && (!until || minor < until));
  const containers = [spec.initContainers, spec.containers, spec.ephemeralContainers].flatMap(
    (list) => list ?? [],
  );
  const subject = { annotations: metadata?.annotations ?? {}, spec, containers, minor };
  return rows
    .filter(({ check }) => !rows.some(({ replaces }) => replaces === check))
    .flatMap(({ check }) => check(subject) ?? []);
}
