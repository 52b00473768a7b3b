import { readBaseline } from '../generator/compatibility/baseline.js';
import { findBreakingChanges, type BreakingChange } from '../generator/compatibility/compare.js';
import { formatDiagnostic, printable } from '../generator/diagnostics.js';
import { readProject, type Project } from '../generator/read/project.js';
import { UserError } from '../runtime/errors/user-error.js';

export interface CheckOptions {
  readonly against: string;
  readonly format: 'text' | 'json';
}

/** `prefix` tells the files of the baseline from today's. */
function requireSound(project: Project, whose: string, prefix = ''): Project {
  const errors = project.diagnostics.filter(({ severity }) => severity === 'error');
  for (const error of errors) console.error(formatDiagnostic({ ...error, file: `${prefix}${error.file}` }));
  if (errors.length > 0) throw new UserError(`${whose} have errors, so nothing was compared`);
  return project;
}

function formatChange(change: BreakingChange): string {
  const { file, line, group, kind, version, subresource, body, field, message, rule } = change;
  const subject = [group ? `${kind}.${group}` : kind, version, subresource, body, field].filter(Boolean);
  return printable(`${file ? `${file}:${line}: ` : ''}${subject.join(' ')}: ${message} [${rule}]`);
}

function summarize({ length }: readonly BreakingChange[], against: string): string {
  return printable(`${length || 'No'} breaking change${length === 1 ? '' : 's'} against ${against}.`);
}

/** Exits with 1 only for breaking changes, and with 2 if it could not tell. */
export function check({ against, format }: CheckOptions): void {
  process.exitCode = 2;
  const root = process.cwd();
  const after = requireSound(readProject(root), 'the schemas');
  const before = requireSound(readBaseline(root, against), `the schemas of "${against}"`, `${against}:`);
  const changes = findBreakingChanges(before, after);
  console.log(
    format === 'json'
      ? JSON.stringify({ against, changes }, null, 2)
      : [...changes.map(formatChange), summarize(changes, against)].join('\n'),
  );
  process.exitCode = changes.length > 0 ? 1 : 0;
}
