import { compile, type Program } from '../../cel/compile.js';
import { CompileError } from '../../cel/errors.js';
import { standardFunctions } from '../../cel/library/index.js';
import { viewSchema, type View } from '../../cel/schema-view.js';
import { BOOL, optionalOf, STRING } from '../../cel/types.js';
import type { Schema, ValidationRule } from '../schema.js';

/** Its programs take `self` and `oldSelf`. */
export interface CompiledRule {
  readonly written: ValidationRule;
  readonly self: View;
  readonly condition: Program;
  readonly message?: Program;
}

export interface BrokenRule {
  readonly key: 'rule' | 'messageExpression';
  readonly fault: string;
}

function compileRule(written: ValidationRule, self: View): CompiledRule | BrokenRule {
  const variables = { self: self.type, oldSelf: written.optionalOldSelf ? optionalOf(self.type) : self.type };
  const environment = { functions: standardFunctions(), variables };
  let key: BrokenRule['key'] = 'rule';
  try {
    const condition = compile(written.rule, environment);
    if (condition.type.name !== BOOL.name) return { key, fault: 'cel expression must evaluate to a bool' };
    if (!written.messageExpression?.trim()) return { written, self, condition };
    key = 'messageExpression';
    const message = compile(written.messageExpression, environment);
    if (message.type.name !== STRING.name)
      return { key, fault: 'messageExpression must evaluate to a string' };
    return { written, self, condition, message };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return { key, fault: `${key === 'rule' ? '' : `${key} `}compilation failed: ${error.message}` };
  }
}

/** One result for each rule of a linked node. A resource shows its type and name, whatever its schema says. */
export function compileRules(node: Schema, isResource: boolean): (CompiledRule | BrokenRule)[] {
  const rules = node['x-kubernetes-validations'] ?? [];
  const self = rules.length > 0 ? viewSchema(node, 'selfType', isResource) : undefined;
  const fault = `rule declared on schema that does not support validation rules type: '${node.type ?? ''}'`;
  return rules.map((rule) => (self ? compileRule(rule, self) : { key: 'rule', fault }));
}
