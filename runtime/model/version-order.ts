const CONVENTIONAL = /^v(\d+)(?:(alpha|beta)(\d+))?$/;
const STAGES = ['alpha', 'beta', undefined];

/** Stage, major and minor, each the higher the better. Unconventional names rank below all others. */
function rank(name: string): [stage: number, major: number, minor: number] {
  const match = CONVENTIONAL.exec(name);
  return match ? [STAGES.indexOf(match[2]), Number(match[1]), Number(match[3] ?? 0)] : [-1, 0, 0];
}

/** Kubernetes' version priority, best first: `v2`, `v1`, `v1beta2`, `v1beta1`, `v3alpha1`, `bar`, `foo`. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [rank(a), rank(b)];
  return right[0] - left[0] || right[1] - left[1] || right[2] - left[2] || (a < b ? -1 : a > b ? 1 : 0);
}
