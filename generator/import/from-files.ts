import { readFileSync, statSync } from 'node:fs';
import { parseJson } from '../../runtime/codecs/json.js';
import { parseYamlDocuments } from '../../runtime/codecs/yaml.js';
import { StatusError } from '../../runtime/errors/status-error.js';
import { errorReason } from '../../runtime/errors/system-error.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { isObject, type Json, type JsonObject } from '../../runtime/values/json.js';
import { printable } from '../diagnostics.js';
import { decodeText } from '../../runtime/codecs/text.js';
import { isMeantAsCrd } from '../read/documents.js';
import type { Source } from './import.js';

const MAX_FILE_MIB = 64;

function textOf(file: string): string {
  let bytes: Buffer;
  try {
    if (statSync(file).size > MAX_FILE_MIB * 2 ** 20) throw new Error(`it is over ${MAX_FILE_MIB} MiB`);
    bytes = readFileSync(file);
  } catch (error) {
    throw new UserError(`cannot read ${file}: ${errorReason(error)}`);
  }
  const decoded = decodeText(bytes);
  if ('text' in decoded) return decoded.text;
  throw new UserError(`${file}:${decoded.line}: ${decoded.fault}; save the file as UTF-8`);
}

/** JSON is read far faster as such. If that fails, the YAML parser can say where. */
function valuesOf(file: string, text: string): Json[] {
  try {
    return [parseJson(text)];
  } catch (error) {
    if (!(error instanceof StatusError)) throw error;
  }
  const documents = parseYamlDocuments(text);
  const [problem] = documents.flatMap(({ problems }) => problems);
  if (problem)
    throw new UserError(printable(`${file}:${problem.line}:${problem.column}: ${problem.message}`));
  return documents.map(({ value }) => value).filter((value) => value !== null);
}

function asOpenApi(file: string, value: Json): JsonObject {
  if (isObject(value) && /^3(\.|$)/.test(String(value.openapi))) return value;
  if (isMeantAsCrd(value))
    throw new UserError(`${file} is a CRD, which needs no import: copy it into schemas/`);
  const what =
    isObject(value) && 'swagger' in value ? 'is OpenAPI v2, not v3' : 'is not an OpenAPI v3 document';
  throw new UserError(`${file} ${what}; get one with "kubectl get --raw /openapi/v3/apis/GROUP/VERSION"`);
}

/** Reads OpenAPI v3 documents, in JSON or YAML. */
export function readFiles(files: readonly string[]): Source {
  const documents = files.flatMap((file) => {
    const values = valuesOf(file, textOf(file));
    if (values.length === 0) throw new UserError(`${file} is empty`);
    return values.map((value) => asOpenApi(file, value));
  });
  return { documents };
}
