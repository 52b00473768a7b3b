import type { Resource } from 'kindsmith/schema';
import type { Flag as Current, FlagStatus } from '../v1/flag.js';

/**
 * A feature that can be turned on for some users, without a release.
 * @deprecated Use flags.example.com/v1, where spec.team is spec.owner.team.
 */
export interface Flag extends Resource {
  /** What the flag should do. */
  spec: Omit<Current['spec'], 'owner'> & {
    /** The team's name. @storedAs owner.team @trimmed @lowerCase @maxLength 63 */
    team: string;
  };
  status?: FlagStatus;
}
