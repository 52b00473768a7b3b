import type { Schema, ValidationRule } from '../../../runtime/schema/schema.js';
import { factsOf, typeNameOf } from './field-facts.js';
import { descendantsOf, type Field } from './field-tree.js';
import { badge, code, count, factList, markup, type Content } from './html.js';
import { inline, prose } from './prose.js';

/** Below the top, a branch starts open if it holds no more fields than this. */
const OPEN_UP_TO = 12;

/** Fields' anchors start with a dot, so that none can be taken for another part of the page. */
export const anchorOf = (path: string): string => `.${path}`;

function ruleView({ rule, message, messageExpression }: ValidationRule): Content {
  const computed = messageExpression && markup`<p>Message: ${code(messageExpression)}</p>`;
  return markup`<li>${message && markup`<p>${inline(message)}</p>`}<pre>${rule.trim()}</pre>${computed}</li>`;
}

function rulesView(rules: readonly ValidationRule[] = []): Content {
  if (rules.length === 0) return undefined;
  return markup`
    <details class="rules"${rules.length === 1 && markup` open`}>
      <summary>${count(rules.length, 'rule')}</summary><ul>${rules.map(ruleView)}</ul>
    </details>`;
}

function demandsOf(schema: Schema): Content {
  const facts = factList(factsOf(schema), 'facts');
  const rules = rulesView(schema['x-kubernetes-validations']);
  return (facts || rules) && [facts, rules];
}

/** What is said of the items of a list, or the values of a map. */
function memberView(member: Schema, holder: Schema | undefined): Content {
  const description = member.description !== holder?.description && prose(member.description);
  const immutable = member['x-kindsmith-immutable'] && badge('immutable', 'fixed');
  const demands = demandsOf(member);
  if (!description && !demands && !immutable) return undefined;
  const label = holder?.items ? 'Each item' : 'Each value';
  return markup`<div class="member"><p class="label">${label}${immutable}</p>${description}${demands}</div>`;
}

function childrenView(field: Field, depth: number): Content {
  const { children, sameAs, path } = field;
  if (sameAs !== undefined) {
    const lead = path.startsWith(`${sameAs}.`) ? 'Recursive: the same fields as' : 'The same fields as';
    return markup`<p class="same">${lead} <a href="#${anchorOf(sameAs)}">${sameAs || 'the object'}</a></p>`;
  }
  if (children.length === 0) return undefined;
  const open = path === 'spec' || (field.name !== 'metadata' && descendantsOf(field).length <= OPEN_UP_TO);
  return markup`
    <details class="branch"${open && depth < 3 && markup` open`}>
      <summary>${count(children.length, 'field')}<span class="unseen"> of ${field.name}</span></summary>
      <ul>${children.map((child) => fieldView(child, depth + 1))}</ul>
    </details>`;
}

function fieldView(field: Field, depth: number): Content {
  const [own, ...members] = field.layers;
  const anchor = anchorOf(field.path);
  return markup`
    <li class="field" id="${anchor}">
      <p class="head">
        <a href="#${anchor}" title="${field.path}">${field.name}</a> <span class="type">${typeNameOf(field)}</span>
        ${field.required && badge('required', 'needed')}
        ${own['x-kindsmith-immutable'] && badge('immutable', 'fixed')}
        ${depth > 1 && markup`<span class="where">${field.path}</span>`}
      </p>
      ${prose(own.description)}${demandsOf(own)}
      ${members.map((member, index) => memberView(member, field.layers[index]))}
      ${childrenView(field, depth)}
    </li>`;
}

/** The fields of a whole object, under what its schema asks of the whole. */
export function treeView(root: Field): Content {
  const fields = root.children.map((child) => fieldView(child, 0));
  return [
    demandsOf(root.layers[0]),
    root.sameAs !== undefined && childrenView(root, 0),
    fields.length > 0 && markup`<ul class="tree">${fields}</ul>`,
  ];
}
