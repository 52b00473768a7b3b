import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { evictionRequest } from '../../../generated/core/v1/pod/schema.js';
import { tokenRequest } from '../../../generated/core/v1/serviceaccount/schema.js';
import groups from '../../../generated/index.js';
import { parseJson } from '../../../runtime/codecs/json.js';
import { deleteOptionsKind, scaleKind, statusKind } from '../../../runtime/meta/kinds.js';
import { openEnvelope } from '../../../runtime/protobuf/envelope.js';
import { needs, shared } from '../../support/needs.js';

beforeEach(needs('shared'));

async function expectRoundTrip(name, kind) {
  const read = (extension) => readFileSync(join(shared, 'corpus/wire', `${name}.${extension}`));
  const [bytes, json] = [read('pb'), parseJson(read('json').toString())];
  const codec = await kind.protobufCodec();
  const { raw, ...type } = openEnvelope(bytes);
  expect({ ...type, ...codec.decode(raw) }).toEqual(json);
  expect(codec.encode(json).toString('latin1')).toBe(bytes.toString('latin1'));
}

const builtIn = groups
  // The corpus has no sample of a CRD or an APIService.
  .filter(({ group }) => !['apiextensions.k8s.io', 'apiregistration.k8s.io'].includes(group))
  .filter(({ group }) => !group.endsWith('.example.com'))
  .flatMap(({ group, version, resources }) => resources.map(({ kind }) => [group || 'core', version, kind]));

test.each(builtIn)('the sample of %s/%s %s decodes to its JSON, and back', async (group, version, name) => {
  const { kind } = await import(`../../../generated/${group}/${version}/${name.toLowerCase()}/schema.ts`);
  await expectRoundTrip(`${group}.${version}.${name}`, kind);
});

test.each([
  ['core.v1.DeleteOptions', deleteOptionsKind],
  ['core.v1.Status', statusKind],
  ['authentication.k8s.io.v1.TokenRequest', tokenRequest],
  ['policy.v1.Eviction', evictionRequest],
  ['autoscaling.v1.Scale', scaleKind],
])('the sample of %s decodes to its JSON, and back', expectRoundTrip);
