import {
  PRIVILEGED_GROUP,
  type Attributes,
  type Authorizer,
  type RuleLister,
  type Verdict,
} from '../../runtime/access.js';
import type { Plugin } from '../../runtime/plugin.js';

/** One entry of `--authorization-mode`. */
export interface Mode {
  readonly authorize: Authorizer;
  readonly rulesFor?: RuleLister;
  /** What has to run for it to decide. */
  readonly plugins?: readonly Plugin[];
}

const ALLOW: Verdict = { decision: 'allow' };

export const alwaysAllow: Mode = {
  authorize: () => ALLOW,
  rulesFor: () => ({
    resourceRules: [{ verbs: ['*'], apiGroups: ['*'], resources: ['*'] }],
    nonResourceRules: [{ verbs: ['*'], nonResourceURLs: ['*'] }],
    incomplete: false,
  }),
};

/** Despite its name, it leaves later modes free to allow. */
export const alwaysDeny: Mode = {
  authorize: () => ({ decision: 'none', reason: 'Everything is forbidden.' }),
};

/** Each error once: alone, or as `[first, second]`. */
export function joinErrors(errors: readonly (string | undefined)[]): string | undefined {
  const distinct = [...new Set(errors)].filter(Boolean);
  return distinct.length > 1 ? `[${distinct.join(', ')}]` : distinct[0];
}

/** The privileged group may do anything. For anyone else, the first mode that allows or denies decides. */
export function union(modes: readonly Mode[]): Required<Mode> {
  async function askInTurn(attributes: Attributes): Promise<Verdict> {
    const undecided: Verdict[] = [];
    for (const mode of modes) {
      const verdict = await mode.authorize(attributes);
      if (verdict.decision !== 'none') return verdict;
      undecided.push(verdict);
    }
    return {
      decision: 'none',
      reason: undecided.flatMap(({ reason }) => reason || []).join('\n') || undefined,
      error: joinErrors(undecided.map(({ error }) => error)),
    };
  }

  return {
    authorize: (attributes) =>
      attributes.user.groups.includes(PRIVILEGED_GROUP) ? ALLOW : askInTurn(attributes),
    async rulesFor(user, namespace) {
      const answers = await Promise.all(modes.map(async (mode) => mode.rulesFor?.(user, namespace)));
      const parts = answers.filter((part) => part !== undefined);
      return {
        resourceRules: parts.flatMap(({ resourceRules }) => resourceRules),
        nonResourceRules: parts.flatMap(({ nonResourceRules }) => nonResourceRules),
        incomplete: parts.some(({ incomplete }) => incomplete),
        error: joinErrors(parts.map(({ error }) => error)),
      };
    },
    plugins: modes.flatMap(({ plugins = [] }) => plugins),
  };
}
