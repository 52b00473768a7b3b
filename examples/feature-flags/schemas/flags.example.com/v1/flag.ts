import type { Condition, Int32, Resource } from 'kindsmith/schema';

/** Who gets the feature. */
export type Rollout =
  | { to: 'Nobody' }
  | { to: 'Everyone' }
  | {
      to: 'Share';
      /** How many users in a hundred. Raising it never takes the feature from anyone. @minimum 1 @maximum 99 */
      percent: Int32;
    }
  | {
      to: 'Segment';
      /** The name of a Segment in the flag's namespace. @maxLength 253 */
      segment: string;
    };

/** What has become of the flag. */
export interface FlagStatus {
  /** Who has the feature, in words. */
  audience?: string;
  /** `Ready` says whether the rollout can take effect. */
  conditions?: Condition[];
}

/** Turns a flag off at once. */
export interface Kill {
  /** Why, for whoever turns it on again. @minLength 1 @maxLength 200 */
  reason: string;
}

/**
 * A feature that can be turned on for some users, without a release.
 * @storage
 * @category flagging
 * @column Team .spec.owner.team
 * @column Audience .status.audience
 * @action kill request=Kill
 */
export interface Flag extends Resource {
  /** What the flag should do. */
  spec: {
    /** Whom to ask about the flag. */
    owner: {
      /** The team's name. @trimmed @lowerCase @maxLength 63 */
      team: string;
    };
    /** A temporary flag is removed once everyone has the feature. @default "Temporary" @immutable */
    lifetime?: 'Temporary' | 'Permanent';
    rollout: Rollout;
  };
  status?: FlagStatus;
}
