/** One step into a value: a property's name, a list's index or a map's key. Walks keep a stack of these. */
export type Step = string | number | { readonly key: string };

/** Kubernetes spells a map's key as `data.k` in some messages, and as `data[k]` in others. */
export type KeyStyle = 'dotted' | 'bracketed';

export function spellPath(steps: readonly Step[], keys: KeyStyle): string {
  const parts = steps.map((step, index) => {
    if (typeof step === 'number') return `[${step}]`;
    if (typeof step === 'object' && keys === 'bracketed') return `[${step.key}]`;
    return `${index > 0 ? '.' : ''}${typeof step === 'string' ? step : step.key}`;
  });
  return parts.join('');
}

export function joinPaths(parent: string, child: string): string {
  return parent && child && !child.startsWith('[') ? `${parent}.${child}` : parent + child;
}
