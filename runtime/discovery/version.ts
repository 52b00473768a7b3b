import { sendValue } from '../negotiation/reply.js';
import type { Paths } from '../routing/paths.js';

/** The release of Kubernetes whose answers kindsmith gives. */
const KUBERNETES = { major: '1', minor: '36', patch: '3' };

const GO_NAMES: Readonly<Record<string, string>> = { x64: 'amd64', ia32: '386', win32: 'windows' };

/** Our own version rides as build metadata, which version constraints ignore. */
export function versionPaths(ownVersion: string): Paths {
  const { major, minor, patch } = KUBERNETES;
  const info = {
    major,
    minor,
    emulationMajor: major,
    emulationMinor: minor,
    gitVersion: `v${major}.${minor}.${patch}+kindsmith.${ownVersion}`,
    gitCommit: '',
    gitTreeState: '',
    buildDate: '1970-01-01T00:00:00Z',
    goVersion: '',
    compiler: `node${process.versions.node}`,
    platform: [process.platform, process.arch].map((name) => GO_NAMES[name] ?? name).join('/'),
    kindsmithVersion: ownVersion,
  };
  return { '/version': (ctx) => sendValue(ctx, 200, info) };
}
