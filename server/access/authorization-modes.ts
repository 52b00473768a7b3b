const NAMES = ['Node', 'RBAC', 'ABAC', 'Webhook', 'AlwaysAllow', 'AlwaysDeny'] as const;

export type ModeName = (typeof NAMES)[number];

/** The value of `--authorization-mode`. */
export const authorizationModes = {
  expected: `a list of ${NAMES.join(', ')}, each at most once`,
  parse(text: string): ModeName[] | undefined {
    const given = text.split(',').map((item) => item.trim());
    const known = given.flatMap((item) => NAMES.find((name) => name === item) ?? []);
    return new Set(known).size === given.length ? known : undefined;
  },
};
