/** Each controller's name and older short name, as kube-controller-manager has them. */
const ALIASES = {
  'garbage-collector-controller': 'garbagecollector',
  'namespace-controller': 'namespace',
  'serviceaccount-controller': 'serviceaccount',
  'clusterrole-aggregation-controller': 'clusterrole-aggregation',
  'persistentvolumeclaim-protection-controller': 'pvc-protection',
  'persistentvolume-protection-controller': 'pv-protection',
  'resourcequota-controller': 'resourcequota',
  'volumeattributesclass-protection-controller': 'vac-protection',
} as const;

export type ControllerName = keyof typeof ALIASES;

// The keys of a literal are known.
export const CONTROLLER_NAMES = Object.keys(ALIASES) as ControllerName[];

/** The controllers that `--controllers` turns on, or nothing if it is wrong. The first mention of one decides. */
export function parseControllers(text: string): ControllerName[] | undefined {
  if (text === 'none' || text === '') return [];
  const items = text.split(',').map((item) => item.trim());
  const chosen = new Map<ControllerName, boolean>();
  for (const item of items.filter((each) => each !== '*')) {
    const word = item.replace(/^-/, '');
    const name = CONTROLLER_NAMES.find((each) => each === word || ALIASES[each] === word);
    if (!name) return undefined;
    if (!chosen.has(name)) chosen.set(name, word === item);
  }
  return CONTROLLER_NAMES.filter((name) => chosen.get(name) ?? items.includes('*'));
}
