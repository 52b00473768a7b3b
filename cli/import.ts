import { printable } from '../generator/diagnostics.js';
import { choose } from '../generator/import/choose.js';
import { readFiles } from '../generator/import/from-files.js';
import { readServer } from '../generator/import/from-server.js';
import type { Source } from '../generator/import/import.js';
import { install } from '../generator/import/install.js';
import { findKinds } from '../generator/import/kinds.js';
import { connect } from '../runtime/client/connect.js';
import { UserError } from '../runtime/errors/user-error.js';

export interface ImportOptions {
  readonly kubeconfig?: string;
  readonly context?: string;
  readonly group?: readonly string[];
  readonly kind?: readonly string[];
  readonly force?: boolean;
}

const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? '' : 's'}`;
const tell = (severity: string, text: string) => console.error(`${severity}: ${printable(text)}`);

async function read(
  files: readonly string[],
  { kubeconfig, context, group = [] }: ImportOptions,
): Promise<Source> {
  const warn = (text: string) => tell('warning', text);
  if (files.length === 0)
    return readServer(await connect({ kubeconfig, context, onWarning: warn }), group, warn);
  if (kubeconfig ?? context)
    throw new UserError('give files or a server (--kubeconfig, --context), not both');
  return readFiles(files);
}

export async function importSchemas(files: readonly string[], options: ImportOptions): Promise<void> {
  const { group: groups = [], kind: names = [], force = false } = options;
  const source = await read(files, options);
  const customOnly = files.length === 0 && groups.length + names.length === 0;
  const found = choose(findKinds(source.documents), { groups, kinds: names });
  const kinds = found.filter(({ builtin }) => !(customOnly && builtin));
  if (kinds.length === 0) {
    throw new UserError(
      customOnly
        ? 'the server has no custom kinds; name built-in ones with --group or --kind'
        : 'found no kinds: no path such as /apis/GROUP/VERSION/PLURAL has an operation with x-kubernetes-group-version-kind and x-kubernetes-action',
    );
  }

  const { files: written, notes } = install(process.cwd(), source, kinds, force);
  for (const note of notes) tell('note', note);
  if (kinds.some(({ builtin }) => builtin))
    tell('note', 'built-in kinds come without the defaults and checks that their server has in code');
  for (const file of written.keys()) console.log(file);
  console.log(`Imported ${count(kinds.length, 'kind')}: ${count(written.size, 'file')} written.`);
}
