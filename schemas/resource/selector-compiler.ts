import { compile } from '../../runtime/cel/compile.js';
import { CompileError } from '../../runtime/cel/errors.js';
import { standardFunctions } from '../../runtime/cel/library/index.js';
import {
  BOOL,
  DYN,
  isDynamic,
  mapOf,
  named,
  objectType,
  printType,
  STRING,
} from '../../runtime/cel/types.js';

/** Attributes and capacities are found by domain, and then by name. */
const FIELDS = new Map([
  ['driver', STRING],
  ['allowMultipleAllocations', BOOL],
  ['attributes', mapOf(STRING, mapOf(STRING, DYN))],
  ['capacity', mapOf(STRING, mapOf(STRING, named('kubernetes.Quantity')))],
]);
const variables = { device: objectType('kubernetes.DRADevice', (name) => FIELDS.get(name)) };

export function faultOfSelector(expression: string): string | undefined {
  try {
    const { type } = compile(expression, { functions: standardFunctions(), variables, bindings: true });
    if (type.name === BOOL.name || isDynamic(type)) return undefined;
    return `must evaluate to bool or the unknown type, not ${printType(type)}`;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return `compilation failed: ${error.message}`;
  }
}
