import { metaDefinitions } from '../../meta/definitions.js';
import { link } from '../../schema/link.js';
import { compileRules, type BrokenRule, type CompiledRule } from '../../schema/rules/compile.js';
import { parseFieldPath } from '../../schema/rules/field-path.js';
import type { Definitions, Schema, ValidationRule } from '../../schema/schema.js';
import type { Place } from '../problems.js';
import { reachable, type SchemaNode } from '../schema-node.js';
import { lookUp } from './field-paths.js';

const RULES = 'x-kubernetes-validations';

const isBlank = (text: string | undefined) => text !== undefined && text !== '' && text.trim() === '';
const hasLineBreak = (text: string) => /[\n\r]/.test(text.trim());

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

/** A rule as Kubernetes prints it in an error. */
function show({ rule, message, messageExpression, reason, fieldPath, optionalOldSelf }: ValidationRule) {
  return {
    Rule: rule,
    Message: message ?? '',
    MessageExpression: messageExpression ?? '',
    Reason: reason ?? null,
    FieldPath: fieldPath ?? '',
    OptionalOldSelf: optionalOldSelf ?? null,
  };
}

/** `list` is the outermost list around the rule whose items have no past, if there is one. */
function checkCompiled(
  written: ValidationRule,
  compiled: CompiledRule | BrokenRule,
  place: Place,
  list?: SchemaNode,
): void {
  if ('fault' in compiled) {
    const advice = 'Mend the expression, or declare the fields that it reads.';
    return place.at(compiled.key).invalidQuietly(show(written), compiled.fault, advice);
  }
  const isTransition = compiled.condition.uses.has('oldSelf');
  if (isTransition && list) {
    const detail = `oldSelf cannot be used on the uncorrelatable portion of the schema within ${list.written.place.field}`;
    place
      .at('rule')
      .invalid(
        written.rule,
        detail,
        'Give that list "x-kubernetes-list-type: map", or move the rule up to it.',
      );
  } else if (!isTransition && written.optionalOldSelf !== undefined) {
    place
      .at('optionalOldSelf')
      .invalid(written.optionalOldSelf, 'may not be set if oldSelf is not used in rule', 'Remove it.');
  }
}

/** For each schema whose values have no past, the list that is the cause. `nodes` has outer ones first. */
function uncorrelatable(nodes: readonly SchemaNode[]): Map<Schema, SchemaNode> {
  const lists = new Map<Schema, SchemaNode>();
  for (const list of nodes) {
    const items = list.schema['x-kubernetes-list-type'] !== 'map' && list.child('items');
    if (!items || lists.has(items.written.schema)) continue;
    for (const { written } of reachable([items], (node) => node.members())) {
      if (!lists.has(written.schema)) lists.set(written.schema, list);
    }
  }
  return lists;
}

/** Compiles the rules of a schema's nodes against the types of their values. */
export function checkRules(root: SchemaNode, nodes: readonly SchemaNode[], definitions: Definitions): void {
  const ruled = nodes.filter(({ schema }) => schema[RULES]?.length);
  if (ruled.length === 0) return;
  const lists = uncorrelatable(nodes);
  // Linked together, so that what they share is linked once.
  const { allOf: linked = [] } = link(
    { allOf: ruled.map(({ written }) => written.schema) },
    { ...definitions, ...metaDefinitions },
  );
  ruled.forEach((node, position) => {
    const compiled = compileRules(linked[position] ?? {}, node === root);
    node.schema[RULES]?.forEach((rule, index) => {
      const place = node.at(RULES).at(index);
      checkRule(rule, node, place);
      if (compiled[index] && rule.rule.trim())
        checkCompiled(rule, compiled[index], place, lists.get(node.written.schema));
    });
  });
}
