// Remembers the last generation, so that the next can skip what has not changed. It only ever saves time.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { getOwn } from '../runtime/values/json.js';
import type { Diagnostic } from './diagnostics.js';
import { findInputs } from './inputs.js';
import { type Files, readText } from './output.js';

const RECORD = '.kindsmith/cache/generator.json';

/** The packages that shape the output. */
const TOOLS = ['handlebars', 'openapi-typescript', 'ts-morph', 'typescript', 'yaml'];

type File = readonly [path: string, text: string];

/** Gives the files of one part of the output, calling `make` unless they were last made from the same `inputs`. */
export type Reuse = (part: string, inputs: unknown, make: () => Iterable<File>) => File[];

export interface Outcome {
  readonly diagnostics: readonly Diagnostic[];
  readonly kinds: number;
}

interface Part {
  /** A hash of what the files were made from. */
  readonly key: string;
  readonly files: readonly (readonly [path: string, hash: string])[];
}

interface Memory {
  readonly copy: string;
  readonly whole: Part & Outcome;
  readonly parts: Readonly<Record<string, Part>>;
}

const hash = (text: string) => createHash('sha256').update(text).digest('base64url');

/** Order counts, as it does in the output. JSON alone would refuse a `bigint`, and blur the rest. */
export const hashValue = (value: unknown): string =>
  hash(
    JSON.stringify(value, (_, each: unknown) => {
      if (each instanceof Map || each instanceof Set) return [...each];
      return typeof each === 'bigint' || Object.is(each, -0) ? { $number: inspect(each) } : each;
    }),
  );

const partOf = (key: string, files: Iterable<File>): Part => ({
  key,
  files: Array.from(files, ([path, text]) => [path, hash(text)]),
});

/** Changes with the generator's own code, which in a checkout happens without a new version. */
function runningCopy(): string {
  const own = ['.', '../runtime', '../bundles'].flatMap((name) => {
    const folder = fileURLToPath(new URL(name, import.meta.url));
    // Only a build has bundles.
    if (!existsSync(folder)) return [];
    return readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file));
  });
  const { resolve } = createRequire(import.meta.url);
  const files = [...own, ...TOOLS.map((name) => resolve(name))];
  return hashValue(files.map((file) => [file, statSync(file, { throwIfNoEntry: false })?.ctimeMs]));
}

/** A record begins with a hash of the rest, so one that is damaged or half written is never believed. */
function recall(root: string, copy: string): Memory | undefined {
  try {
    const [seal, json = ''] = readFileSync(join(root, RECORD), 'utf8').split('\n');
    const memory = seal === hash(json) ? (JSON.parse(json) as Memory) : undefined;
    return memory?.copy === copy ? memory : undefined;
  } catch {
    return undefined;
  }
}

/** A hash of all that generation reads, or nothing if that cannot be told. */
function inputsKey(root: string): string {
  const { files, isComplete } = findInputs(root);
  return isComplete ? hashValue(files) : '';
}

/** Serves one run of the generator. */
export class GenerationCache {
  readonly #root: string;
  readonly #copy = runningCopy();
  readonly #key: string;
  readonly #last: Memory | undefined;
  readonly #parts = new Map<string, Part>();

  constructor(root: string) {
    this.#root = root;
    this.#key = inputsKey(root);
    this.#last = recall(root, this.#copy);
  }

  /** A part's files as they are on disk, if they were made from `key` and nobody has touched them. */
  #intact(part: Part | undefined, key: string): File[] | undefined {
    if (!key || part?.key !== key) return undefined;
    const files = part.files.map(([path]): File => [path, readText(join(this.#root, path)) ?? '']);
    return files.every(([, text], index) => hash(text) === part.files[index]?.[1]) ? files : undefined;
  }

  /** What the last run said, if its inputs and its output are still the same. */
  unchanged(): Outcome | undefined {
    const whole = this.#last?.whole;
    return whole && this.#intact(whole, this.#key) && { diagnostics: whole.diagnostics, kinds: whole.kinds };
  }

  readonly reuse: Reuse = (name, inputs, make) => {
    const key = hashValue(inputs);
    const files = this.#intact(getOwn(this.#last?.parts ?? {}, name), key) ?? [...make()];
    this.#parts.set(name, partOf(key, files));
    return files;
  };

  save(output: Files, outcome: Outcome): void {
    // A file that was saved during the run may have been read in either state.
    const key = inputsKey(this.#root) === this.#key ? this.#key : '';
    const whole = { ...partOf(key, output), ...outcome };
    const memory: Memory = { copy: this.#copy, whole, parts: Object.fromEntries(this.#parts) };
    const json = JSON.stringify(memory);
    const file = join(this.#root, RECORD);
    const ignore = join(dirname(file), '../.gitignore');
    try {
      mkdirSync(dirname(file), { recursive: true });
      if (!existsSync(ignore)) writeFileSync(ignore, '*\n');
      writeFileSync(file, `${hash(json)}\n${json}`);
    } catch {
      // Without a record the next run only takes longer.
    }
  }
}
