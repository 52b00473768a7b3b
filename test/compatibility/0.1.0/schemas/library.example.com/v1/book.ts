import type { Condition, Int32, Resource } from 'kindsmith/schema';

/**
 * @storage
 * @column Title .spec.title
 * @selectable .spec.title
 */
export interface Book extends Resource {
  spec: {
    /** @trimmed @immutable */
    title: string;
    /** @minimum 1 @default 100 */
    pages?: Int32;
    /** @sorted @unique */
    topics?: string[];
    shelf?: string;
    lent?: boolean;
  };
  status?: { conditions?: Condition[] };
}
