import { apisFlags } from './table/apis.js';
import { authenticationFlags } from './table/authentication.js';
import { flowControlFlags } from './table/flow-control.js';
import { logsFlags } from './table/logs.js';
import { policyFlags } from './table/policy.js';
import { servingFlags } from './table/serving.js';
import { storageFlags } from './table/storage.js';

/**
 * Every flag of `serve`, under the name of its option: `bindAddress` is `--bind-address`.
 * A flag that kube-apiserver also has keeps its name and meaning.
 */
export const flags = {
  ...servingFlags,
  ...storageFlags,
  ...apisFlags,
  ...authenticationFlags,
  ...policyFlags,
  ...logsFlags,
  ...flowControlFlags,
};

export const flagName = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
