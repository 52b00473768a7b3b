// The rules for `x-kubernetes-validations` that need no knowledge of CEL.
import type { ValidationRule } from '../../schema/schema.js';
import type { Path } from '../../values/path.js';
import type { Place } from '../problems.js';
import type { SchemaNode } from '../schema-node.js';
import { lookUp } from './field-paths.js';

const isBlank = (text: string | undefined) => text !== undefined && text !== '' && text.trim() === '';
const hasLineBreak = (text: string) => /[\n\r]/.test(text.trim());

/** Reads `.a.b` and `['a.b']`. */
function parseFieldPath(text: string): Path | undefined {
  const steps = [...text.matchAll(/\.([^.[\]]+)|\['((?:[^'\\]|\\.)*)'\]/gy)];
  if (steps.map(([step]) => step).join('') !== text) return undefined;
  return steps.map(([, plain, quoted = '']) => plain ?? quoted.replace(/\\(.)/g, '$1'));
}

function checkFieldPath(fieldPath: string, node: SchemaNode, place: Place): void {
  if (isBlank(fieldPath)) place.invalid(fieldPath, 'must be non-empty if specified', 'Remove it.');
  const path = parseFieldPath(fieldPath);
  const found = path && lookUp(node, path);
  if (!found?.node)
    place.invalid(fieldPath, 'must be a valid path', found?.advice ?? 'Write a path such as ".size".');
}

function checkRule(written: ValidationRule, node: SchemaNode, place: Place): void {
  const { rule, message = '', messageExpression, fieldPath } = written;
  if (!rule.trim()) {
    place
      .at('rule')
      .required('rule is not specified', 'Give a CEL expression, such as "self.min <= self.max".');
  } else if (isBlank(message)) {
    place.at('message').invalid(message, 'must be non-empty if specified', 'Write a message, or remove it.');
  } else if (hasLineBreak(message)) {
    place.at('message').invalid(message, 'must not contain line breaks', 'Write it on one line.');
  } else if (hasLineBreak(rule) && !message) {
    place.at('message').required('message must be specified if rule contains line breaks', 'Add a message.');
  }
  if (isBlank(messageExpression)) {
    place.at('messageExpression').required('messageExpression must be non-empty if specified', 'Remove it.');
  }
  if (fieldPath) checkFieldPath(fieldPath, node, place.at('fieldPath'));
}

export function checkRules(node: SchemaNode): void {
  node.schema['x-kubernetes-validations']?.forEach((rule, index) =>
    checkRule(rule, node, node.at('x-kubernetes-validations').at(index)),
  );
}
