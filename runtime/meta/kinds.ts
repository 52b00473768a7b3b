// Kinds that every API speaks, whatever its own are.
import { defineKind } from '../kind.js';
import type { Schema } from '../schema/schema.js';
import { metaRef } from './definitions.js';

function sharedKind(group: string, kind: string, schema: Schema) {
  const names = { group, version: 'v1', kind, listKind: `${kind}List` };
  return defineKind({ ...names, dialect: 'builtin', protobuf: true, fingerprint: kind, schema });
}

export const scaleKind = sharedKind('autoscaling', 'Scale', metaRef('Scale'));
export const deleteOptionsKind = sharedKind('meta.k8s.io', 'DeleteOptions', metaRef('DeleteOptions'));
export const statusKind = sharedKind('', 'Status', metaRef('Status'));
export const partialObjectKind = sharedKind('meta.k8s.io', 'PartialObjectMetadata', { type: 'object' });
