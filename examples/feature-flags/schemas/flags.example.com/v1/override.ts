import type { Resource } from 'kindsmith/schema';

/**
 * Turns a flag on or off for one user, whatever its rollout says. It lasts a day from its last change.
 * @ttl 24h
 * @category flagging
 * @selectable .spec.flag
 * @selectable .spec.user
 * @column Flag .spec.flag
 * @column User .spec.user
 * @column Enabled .spec.enabled
 */
export interface Override extends Resource {
  /** What to override, and how. */
  spec: {
    /** The name of a Flag in this namespace. @immutable @maxLength 253 */
    flag: string;
    /** The user's name. @trimmed @lowerCase @maxLength 64 */
    user: string;
    /** Whether the user gets the feature. */
    enabled: boolean;
  };
}
