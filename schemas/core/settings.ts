// The flags of `serve` that the built-in kinds' hooks read.
import type { Cidr } from '../../runtime/values/ip.js';
import type { Range } from './service-ranges.js';

declare module '../../runtime/registry/rest.js' {
  interface Settings {
    readonly allowPrivileged: boolean;
    /** The primary block comes first. */
    readonly serviceClusterIpRange: readonly Cidr[];
    readonly serviceNodePortRange: Range;
  }
}
