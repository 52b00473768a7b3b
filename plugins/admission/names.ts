import { didYouMean } from '../../runtime/errors/suggest.js';
import { quote } from '../../runtime/values/quote.js';
import { EARLY, LATE } from './order.js';

const POD_SECURITY =
  'the PodSecurity plugin, with the label pod-security.kubernetes.io/enforce on namespaces';
const EXEC_POLICY = 'a ValidatingAdmissionPolicy on CONNECT to pods/exec and pods/attach';

/** The plugins that Kubernetes no longer has, and what does the job of each. */
const RETIRED = new Map([
  ['PodSecurityPolicy', POD_SECURITY],
  ['SecurityContextDeny', `${POD_SECURITY}, or a ValidatingAdmissionPolicy`],
  ['PodPreset', 'a MutatingAdmissionPolicy'],
  ['DenyEscalatingExec', EXEC_POLICY],
  ['DenyExecOnPrivileged', EXEC_POLICY],
  ['PersistentVolumeLabel', "a CSI driver's topology, or a mutating webhook of the cloud provider"],
]);

/** What is wrong with the name of a plugin, if anything. */
export function pluginNameProblem(name: string): string | undefined {
  const known = [...EARLY, ...LATE].map((entry) => entry.name);
  if (known.includes(name)) return undefined;
  const successor = RETIRED.get(name);
  if (successor) return `Kubernetes has retired ${name}; use ${successor}`;
  const hint = didYouMean(name, known) ?? `There are ${known.sort().join(', ')}.`;
  return `there is no admission plugin ${quote(name)}. ${hint}`;
}
