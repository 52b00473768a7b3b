// Everything that is accepted but has no effect, so that no author relies on it unawares.
import { isKnownFormat } from '../../schema/formats.js';
import { quote } from '../../values/quote.js';
import type { CrdSpec } from '../crd-keys.js';
import type { Place } from '../problems.js';
import type { SchemaNode } from '../schema-node.js';

function warnOfFormat(node: SchemaNode): void {
  const { format, type } = node.schema;
  if (!format || isKnownFormat(format, type)) return;
  if (format === 'int-or-string' && node.schema['x-kubernetes-int-or-string']) return;
  const message = `the format ${quote(format)} is not known${type ? ` for type ${type}` : ''}, and is not enforced`;
  node.at('format').warn(message, 'Check its spelling, or say the same with a pattern or with bounds.');
}

export function warnOfUnenforced(spec: CrdSpec, nodes: readonly SchemaNode[], place: Place): void {
  nodes.forEach(warnOfFormat);
  if (spec.conversion?.strategy === 'Webhook') {
    const advice = 'Declare moved fields with x-kindsmith-stored-as, or write a convert hook.';
    place.at('conversion').at('strategy').warn('the conversion webhook is not called', advice);
  }
}
