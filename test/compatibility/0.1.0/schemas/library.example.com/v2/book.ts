import type { Condition, Int32, Resource } from 'kindsmith/schema';

export interface Book extends Resource {
  spec: {
    title: string;
    /** @storedAs pages */
    length?: Int32;
    topics?: string[];
    shelf?: string;
    state?: 'in' | 'out';
  };
  status?: { conditions?: Condition[] };
}
