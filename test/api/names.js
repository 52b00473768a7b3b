// The promises that are not types: commands, schema keys, tags, hooks and the built-in clients.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createProgram } from '../../dist/cli/program.js';
import { KIND_TAGS } from '../../dist/generator/typescript/kind-tags.js';
import { SCHEMA_TAGS } from '../../dist/generator/typescript/schema-tags.js';
import { hookNamesOf } from '../../dist/runtime/model/hook-names.js';
import { VERBS } from '../../dist/runtime/model/model.js';

const sorted = (names) => [...new Set(names)].sort();

const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`);

const withDefault = (text, { defaultValue }) =>
  defaultValue === undefined ? text : `${text} = ${defaultValue}`;

function optionLine(option) {
  const choices = option.argChoices ? ` (${option.argChoices.join('|')})` : '';
  return `  ${withDefault(option.flags + choices, option)}${option.mandatory ? ', required' : ''}`;
}

function argumentText(argument) {
  const name = withDefault(argument.name() + (argument.variadic ? '...' : ''), argument);
  return argument.required ? `<${name}>` : `[${name}]`;
}

/** Commands that take the same flags are listed together. */
export function commands() {
  const byFlags = new Map();
  for (const command of createProgram().commands.toSorted((a, b) => (a.name() < b.name() ? -1 : 1))) {
    const usage = ['kindsmith', command.name(), ...command.registeredArguments.map(argumentText)].join(' ');
    const flags = sorted(command.options.map(optionLine)).join('\n');
    byFlags.set(flags, [...(byFlags.get(flags) ?? []), usage]);
  }
  return [...byFlags].map(([flags, usages]) => [...usages, flags].join('\n').trimEnd());
}

/** A key is known to the code that checks a CRD, or it is refused. */
export const schemaKeys = () =>
  sorted(
    filesIn('runtime/model')
      .filter((file) => file.endsWith('.ts'))
      .flatMap((file) => readFileSync(file, 'utf8').match(/(?<=')x-kindsmith-[a-z-]+(?=')/g) ?? []),
  );

const tagLines = (tags, place) =>
  sorted([...tags].map(([name, { key, of = place }]) => `${of}: @${name} sets ${key}`));

export const tags = () => [...tagLines(SCHEMA_TAGS, 'field'), ...tagLines(KIND_TAGS)];

export function hooks() {
  const version = { parts: [{ name: 'PART' }], actions: [], streams: [] };
  return sorted(
    [false, true].flatMap((virtual) => hookNamesOf({ virtual, verbs: VERBS, versions: [version] })),
  );
}

export async function builtInClients() {
  const folders = sorted(filesIn('dist/generated').filter((folder) => existsSync(`${folder}/client.js`)));
  return Promise.all(
    folders.map(async (folder) => {
      const names = Object.keys(await import(`../../${folder}/client.js`));
      return [folder.replace('dist/generated', 'kindsmith/kubernetes'), ...sorted(names)].join('\n  ');
    }),
  );
}
