import type { Definitions } from '../../schema/schema.js';
import { reachable, type SchemaNode } from '../schema-node.js';
import { checkCollection } from './collections.js';
import { checkDeclared } from './declared.js';
import { checkDefaults } from './defaults.js';
import { checkProtobuf } from './protobuf.js';
import { checkEmbedded, checkRoot } from './resources.js';
import { checkRules } from './rules.js';
import { checkBranches, checkBranchesAreDeclared, checkKeywords, checkStructure } from './structure.js';

/** Checks a version's schema, with the definitions that it uses, and returns all their nodes. */
export function checkSchema(
  root: SchemaNode,
  hasStatus: boolean,
  definitions: Definitions,
  builtin = false,
): SchemaNode[] {
  const values = reachable([root], (node) => node.members());
  checkRoot(root, hasStatus);
  for (const node of values) {
    checkStructure(node);
    checkEmbedded(node);
  }
  checkBranchesAreDeclared(root);
  const branches = checkBranches(values);
  const nodes = [...values, ...branches];
  for (const node of nodes) {
    checkKeywords(node);
    checkCollection(node, builtin);
  }
  checkRules(root, values, definitions);
  checkDeclared(root, values, branches, definitions);
  checkProtobuf(root);
  checkDefaults(root, definitions);
  return nodes;
}
