// The checks that the restricted level adds.
import type { Volume } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import * as baseline from './baseline.js';
import {
  addedCapabilities,
  containersWhere,
  distinct,
  hasOwnUsers,
  named,
  plural,
  quoted,
  say,
  uses,
  violation,
  whoSets,
  type Check,
} from './check.js';

const VOLUME_TYPES = [
  'configMap',
  'csi',
  'downwardAPI',
  'emptyDir',
  'ephemeral',
  'image',
  'persistentVolumeClaim',
  'projected',
  'secret',
];

/** A Windows pod cannot set what these checks ask for. */
const onLinux =
  (check: Check): Check =>
  (subject) =>
    subject.minor >= 25 && subject.spec.os?.name === 'windows' ? undefined : check(subject);

export const privilegeEscalation = onLinux((subject) => {
  const who = containersWhere(subject, (context) => context.allowPrivilegeEscalation !== false);
  return violation(
    'allowPrivilegeEscalation != false',
    say(who, 'must set securityContext.allowPrivilegeEscalation=false'),
  );
});

export const capabilities = onLinux((subject) => {
  const who = containersWhere(subject, (context) => !context.capabilities?.drop?.includes('ALL'));
  return violation(
    'unrestricted capabilities',
    say(who, 'must set securityContext.capabilities.drop=["ALL"]'),
    addedCapabilities(subject, ['NET_BIND_SERVICE']),
  );
});

const typeOf = (volume: Volume) =>
  Object.entries(volume).find(([key, source]) => key !== 'name' && source)?.[0] ?? 'unknown';

export const volumeTypes: Check = ({ spec: { volumes = [] } }) => {
  const wrong = volumes.filter((volume) => !VOLUME_TYPES.includes(typeOf(volume)));
  const types = distinct(wrong.map(typeOf));
  return violation(
    'restricted volume types',
    say(named('volume', wrong), `${uses(wrong)} ${plural('restricted volume type', types)} ${quoted(types)}`),
  );
};

export const nonRoot: Check = (subject) => {
  if (hasOwnUsers(subject)) return undefined;
  const reason = 'runAsNonRoot != true';
  const who = whoSets(subject, (context) => context.runAsNonRoot === false);
  if (who) return violation(reason, `${who} must not set securityContext.runAsNonRoot=false`);
  if (subject.spec.securityContext?.runAsNonRoot) return undefined;
  const silent = containersWhere(subject, (context) => !context.runAsNonRoot);
  return violation(reason, silent && `pod or ${silent} must set securityContext.runAsNonRoot=true`);
};

export const nonZeroUser: Check = (subject) => {
  if (hasOwnUsers(subject)) return undefined;
  return violation(
    'runAsUser=0',
    say(
      whoSets(subject, (context) => context.runAsUser === 0),
      'must not set runAsUser=0',
    ),
  );
};

export const seccomp = onLinux((subject) => {
  const unconfined = baseline.seccomp(subject);
  if (unconfined || subject.spec.securityContext?.seccompProfile) return unconfined;
  const silent = containersWhere(subject, (context) => !context.seccompProfile);
  return violation(
    'seccompProfile',
    silent &&
      `pod or ${silent} must set securityContext.seccompProfile.type to "RuntimeDefault" or "Localhost"`,
  );
});
