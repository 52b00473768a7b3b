// Load this module on first use: it imports yaml.
import type { CustomResourceDefinition as Crd } from '../../generated/apiextensions.k8s.io/v1/types.js';
import { pause, perform } from '../../runtime/client/call.js';
import type { Client } from '../../runtime/client/client.js';
import { decodeText } from '../../runtime/codecs/text.js';
import { parseYamlDocuments } from '../../runtime/codecs/yaml.js';
import { StatusError } from '../../runtime/errors/status-error.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { isTrue } from '../../runtime/model/crd-conventions.js';
import { isMeantAsCrd, unwrap } from '../../runtime/model/documents.js';
import type { DocumentPath } from '../../runtime/model/problems.js';
import type { Json } from '../../runtime/values/json.js';
import type { CrdInput } from './crd-sources.js';

const PATH = '/apis/apiextensions.k8s.io/v1/customresourcedefinitions';
const PATIENCE_SECONDS = 30;

interface Definition {
  readonly source: string;
  readonly value: Json;
  /** The file and line of a field, to begin an error. */
  where(path: DocumentPath): string;
}

function definitionsIn(input: CrdInput): Definition[] {
  const { source } = input;
  if ('object' in input) return [{ source, value: input.object, where: () => source }];
  const { file } = input;
  const decoded = decodeText(input.bytes);
  if ('fault' in decoded)
    throw new UserError(`${file}:${decoded.line}: ${decoded.fault}; save the file as UTF-8`);
  const documents = parseYamlDocuments(decoded.text);
  const [problem] = documents.flatMap(({ problems }) => problems);
  if (problem) throw new UserError(`${file}:${problem.line}: ${problem.message}`);
  return documents
    .flatMap((each) => unwrap({ file, value: each.value, locate: (path) => each.locate(path) }))
    .filter(({ value }) => isMeantAsCrd(value))
    .map(({ value, locate }) => ({ source, value, where: (path) => `${file}:${locate(path).line}` }));
}

/** The server speaks of a schema that all versions share as if it stood beside them. */
function pathOf(field: string): DocumentPath {
  const written = field
    .replace(/^spec\.validation\b/, 'spec.versions[0].schema')
    .replace(/^spec\.(?=(subresources|additionalPrinterColumns|selectableFields)\b)/, 'spec.versions[0].');
  const steps = [...written.matchAll(/\[([^\]]*)\]|[^.[]+/g)];
  return steps.map(([whole, inner]) => (inner && /^\d+$/.test(inner) ? Number(inner) : (inner ?? whole)));
}

function refusal({ where }: Definition, error: StatusError): UserError {
  const causes = error.causes.flatMap(({ field, message }) =>
    field ? `${where(pathOf(field))}: ${field}: ${message}` : [],
  );
  const unknown = /unknown field "([^"]*)"/.exec(error.message)?.[1] ?? '';
  return new UserError(causes.join('\n') || `${where(pathOf(unknown))}: ${error.message}`, { cause: error });
}

async function install(client: Client, definition: Definition): Promise<void> {
  const query = { fieldValidation: 'Strict', fieldManager: 'kindsmith' };
  let crd = await perform<Crd>(client, { method: 'POST', path: PATH, query, body: definition.value });
  const deadline = performance.now() + PATIENCE_SECONDS * 1000;
  while (!isTrue(crd.status?.conditions, 'Established')) {
    const clash = crd.status?.conditions?.find(
      ({ type, status }) => type === 'NamesAccepted' && status === 'False',
    );
    if (clash) throw new UserError(`${definition.where(['spec', 'names'])}: ${clash.message}`);
    if (performance.now() > deadline)
      throw new UserError(
        `${definition.where([])}: it was not established within ${PATIENCE_SECONDS} seconds`,
      );
    await pause(1, undefined);
    crd = await perform<Crd>(client, { method: 'GET', path: `${PATH}/${crd.metadata.name}` });
  }
}

/** Resolves once all are established. Documents of other kinds are passed over. */
export async function installCrds(client: Client, inputs: readonly CrdInput[]): Promise<void> {
  const definitions = inputs.flatMap(definitionsIn);
  const empty = inputs.find((input) => !definitions.some(({ source }) => source === input.source));
  if (empty) throw new UserError(`${empty.source}: it holds no CustomResourceDefinition`);
  for (const definition of definitions) {
    await install(client, definition).catch((error: unknown) => {
      throw error instanceof StatusError ? refusal(definition, error) : error;
    });
  }
}
