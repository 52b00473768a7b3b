// The objects that a server starts with. Its administrator may take over the suggested ones.
import type {
  FlowSchemaSpec,
  PolicyRulesWithSubjects,
  PriorityLevelConfigurationSpec,
  Subject,
} from '../../generated/definitions/io.k8s.api.flowcontrol.v1/types.js';
import { anyRequestOf, EVERYONE, group, MANDATORY_LEVELS, MANDATORY_SCHEMAS } from './mandatory.js';

const level = (
  nominalConcurrencyShares: number,
  lendablePercent: number,
  queues: number,
  handSize: number,
): PriorityLevelConfigurationSpec => ({
  type: 'Limited',
  limited: {
    nominalConcurrencyShares,
    limitResponse: { type: 'Queue', queuing: { queues, handSize, queueLengthLimit: 50 } },
    lendablePercent,
  },
});

const SUGGESTED_LEVELS: ReadonlyMap<string, PriorityLevelConfigurationSpec> = new Map([
  ['system', level(30, 33, 64, 6)],
  ['node-high', level(40, 25, 64, 6)],
  ['leader-election', level(10, 0, 16, 4)],
  ['workload-high', level(40, 50, 128, 6)],
  ['workload-low', level(100, 90, 128, 6)],
  ['global-default', level(20, 50, 128, 6)],
]);

const schema = (
  name: string,
  matchingPrecedence: number,
  type: string | undefined,
  rule: PolicyRulesWithSubjects,
): FlowSchemaSpec => ({
  priorityLevelConfiguration: { name },
  matchingPrecedence,
  ...(type && { distinguisherMethod: { type } }),
  rules: [rule],
});

const CONTROLLER_MANAGER: Subject = { kind: 'User', user: { name: 'system:kube-controller-manager' } };
const SCHEDULER: Subject = { kind: 'User', user: { name: 'system:kube-scheduler' } };
const SYSTEM_ACCOUNTS: Subject = {
  kind: 'ServiceAccount',
  serviceAccount: { namespace: 'kube-system', name: '*' },
};
const NODES = group('system:nodes');
const LEASES = { apiGroups: ['coordination.k8s.io'], resources: ['leases'], namespaces: ['*'] };

const PROBES = {
  subjects: EVERYONE,
  nonResourceRules: [{ verbs: ['get'], nonResourceURLs: ['/healthz', '/readyz', '/livez'] }],
};
const ELECTIONS = {
  subjects: [CONTROLLER_MANAGER, SCHEDULER, SYSTEM_ACCOUNTS],
  resourceRules: [{ verbs: ['get', 'create', 'update'], ...LEASES }],
};
const HEARTBEATS = {
  subjects: [NODES],
  resourceRules: [
    {
      verbs: ['*'],
      apiGroups: [''],
      resources: ['nodes', 'nodes/status'],
      clusterScope: true,
      namespaces: ['*'],
    },
    { verbs: ['*'], ...LEASES },
  ],
};

const SUGGESTED_SCHEMAS: ReadonlyMap<string, FlowSchemaSpec> = new Map([
  ['probes', schema('exempt', 2, undefined, PROBES)],
  ['system-leader-election', schema('leader-election', 100, 'ByUser', ELECTIONS)],
  ['system-node-high', schema('node-high', 400, 'ByUser', HEARTBEATS)],
  ['system-nodes', schema('system', 500, 'ByUser', anyRequestOf(NODES))],
  ['kube-controller-manager', schema('workload-high', 800, 'ByNamespace', anyRequestOf(CONTROLLER_MANAGER))],
  ['kube-scheduler', schema('workload-high', 800, 'ByNamespace', anyRequestOf(SCHEDULER))],
  [
    'kube-system-service-accounts',
    schema('workload-high', 900, 'ByNamespace', anyRequestOf(SYSTEM_ACCOUNTS)),
  ],
  ['service-accounts', schema('workload-low', 9000, 'ByUser', anyRequestOf(group('system:serviceaccounts')))],
  ['global-default', schema('global-default', 9900, 'ByUser', anyRequestOf(...EVERYONE))],
]);

export const FLOW_CONTROL_DEFAULTS = {
  schemas: {
    kind: 'FlowSchema',
    plural: 'flowschemas',
    mandatory: MANDATORY_SCHEMAS,
    defaults: new Map([...MANDATORY_SCHEMAS, ...SUGGESTED_SCHEMAS]),
  },
  levels: {
    kind: 'PriorityLevelConfiguration',
    plural: 'prioritylevelconfigurations',
    mandatory: MANDATORY_LEVELS,
    defaults: new Map([...MANDATORY_LEVELS, ...SUGGESTED_LEVELS]),
  },
};
