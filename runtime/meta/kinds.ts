// Kinds that every API speaks, whatever its own are.
import { defineKind } from '../kind.js';
import { metaRef } from './definitions.js';

function sharedKind(group: string, kind: Parameters<typeof metaRef>[0]) {
  const names = { group, version: 'v1', kind, listKind: `${kind}List` };
  return defineKind({ ...names, dialect: 'builtin', fingerprint: kind, schema: metaRef(kind) });
}

export const scaleKind = sharedKind('autoscaling', 'Scale');
export const deleteOptionsKind = sharedKind('meta.k8s.io', 'DeleteOptions');
