import type { Resource } from 'kindsmith/schema';

/**
 * Asks whether a user has a feature. Create one, and read the answer in its status; nothing is stored.
 * @virtual
 */
export interface Evaluation extends Resource {
  /** The question. */
  spec: {
    /** The name of a Flag in this namespace. @minLength 1 */
    flag: string;
    /** The user's name. @trimmed @lowerCase @pattern ^[\w.@-]+$ */
    user: string;
  };
  /** The answer. */
  status?: {
    /** Whether the user has the feature. */
    enabled: boolean;
    /** What decided it. */
    decidedBy: 'Override' | 'Rollout';
  };
}
