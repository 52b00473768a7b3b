import type { KindModel } from '../../runtime/model/model.js';
import type { DocumentPath } from '../../runtime/model/problems.js';
import type { Diagnostic } from '../diagnostics.js';
import { positionOf, type SourceDocument } from './documents.js';

export interface DocumentedKind {
  readonly model: KindModel;
  readonly document: SourceDocument;
}

interface Claim {
  /** Kinds are apart from the names that kubectl and URLs use. */
  readonly among: 'kinds' | 'resources';
  readonly role: string;
  readonly name: string;
  readonly path: DocumentPath;
}

function claimsOf({ names }: KindModel): Claim[] {
  const claim = (among: Claim['among'], role: string, name: string, ...path: DocumentPath): Claim => ({
    among,
    role,
    name,
    path: ['spec', 'names', ...path],
  });
  return [
    claim('kinds', 'kind', names.kind, 'kind'),
    claim('kinds', 'list kind', names.listKind, 'listKind'),
    claim('resources', 'plural', names.plural, 'plural'),
    claim('resources', 'singular', names.singular, 'singular'),
    ...names.shortNames.map((name, index) => claim('resources', 'short name', name, 'shortNames', index)),
  ];
}

/** Names that two kinds of a group both want. Letter case does not tell names apart, as file systems may not. */
export function findConflicts(kinds: readonly DocumentedKind[]): Diagnostic[] {
  const holders = new Map<string, { kind: DocumentedKind; claim: Claim }>();
  const diagnostics: Diagnostic[] = [];
  for (const kind of kinds) {
    const duplicated = new Set<DocumentedKind>();
    for (const claim of claimsOf(kind.model)) {
      const key = `${kind.model.group}/${claim.among}/${claim.name.toLowerCase()}`;
      const holder = holders.get(key) ?? { kind, claim };
      holders.set(key, holder);
      if (holder.kind === kind || duplicated.has(holder.kind)) continue;
      // The other names of a repeated kind are bound to clash too.
      if (claim.role === 'kind') duplicated.add(holder.kind);
      const { file, line } = positionOf(holder.kind.document, holder.claim.path);
      diagnostics.push({
        severity: 'error',
        ...positionOf(kind.document, claim.path),
        message: `the ${claim.role} "${claim.name}" clashes with the ${holder.claim.role} "${holder.claim.name}" at ${file}:${line}`,
        advice:
          claim.role === 'kind'
            ? 'Rename one, or join them in one document with several versions.'
            : 'Rename one of them.',
      });
    }
  }
  return diagnostics;
}
