// Objects are stored under lax schemas, and then served under strict ones. The messages are kube-apiserver's.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { crd, use } from '../../conformance/lib/kinds.mjs';
import {
  integer,
  list,
  map,
  mapList,
  object,
  rules,
  setList,
  string,
} from '../../conformance/lib/schemas.mjs';
import { makeProject } from '../../support/project.js';
import { serve } from '../../support/serve.js';
import { generateFrom, MERGE_PATCH } from '../../support/widgets.js';

const small = integer({ maximum: 5 });
const pair = { a: integer(), b: integer() };
const entries = (n) => mapList(['name'], object({ name: string(), n }, { required: ['name'] }));
const x9 = { name: 'x', n: 9 };
const tooLarge = (path, value) =>
  `${path}: Invalid value: ${value}: ${path} in body should be less than or equal to 5`;

/** Each is a field of `spec`, and an object that has only that field. `refused` is a value and its faults. */
const cases = {
  bound: { lax: integer(), strict: small, stored: 9, accepted: 5, refused: [8, tooLarge('spec.bound', 8)] },
  choice: {
    lax: string(),
    strict: string({ enum: ['new'] }),
    stored: 'old',
    accepted: 'new',
    refused: ['older', 'spec.choice: Unsupported value: "older": supported values: "new"'],
  },
  text: {
    lax: object({ a: string(), b: string() }),
    strict: object({ a: string({ pattern: '^x' }), b: string({ format: 'ipv4' }) }),
    stored: { a: 'a', b: 'b' },
    accepted: { a: 'x', b: 'b' },
    refused: [
      { a: 'c', b: 'c' },
      `spec.text.a: Invalid value: "c": spec.text.a in body should match '^x'`,
      'spec.text.b: Invalid value: "c": spec.text.b in body must be of type ipv4: "c"',
    ],
  },
  type: {
    lax: string(),
    strict: integer(),
    stored: 'nine',
    accepted: 9,
    refused: [
      'ten',
      'spec.type: Invalid value: "string": spec.type in body must be of type integer: "string"',
    ],
  },
  required: {
    lax: object(pair),
    strict: object(pair, { required: ['b'] }),
    stored: { a: 1 },
    accepted: { a: 2, b: 1 },
    refused: [{ a: 2 }, 'spec.required.b: Required value'],
  },
  size: {
    lax: list(integer()),
    strict: list(integer(), { maxItems: 1 }),
    stored: [1, 2, 3],
    accepted: [1],
    refused: [[1, 2], 'spec.size: Too many: 2: must have at most 1 item'],
  },
  map: {
    lax: map(integer()),
    strict: map(small),
    stored: { x: 9 },
    accepted: { x: 9, y: 1 },
    refused: [{ x: 9, y: 9 }, tooLarge('spec.map.y', 9)],
  },
  keyed: {
    lax: entries(integer()),
    strict: entries(small),
    stored: [x9],
    accepted: [{ name: 'y', n: 1 }, x9],
    refused: [[x9, { name: 'y', n: 9 }], tooLarge('spec.keyed[1].n', 9)],
  },
  list: {
    lax: list(integer()),
    strict: list(small),
    stored: [9],
    accepted: [1],
    refused: [[9, 1], tooLarge('spec.list[0]', 9)],
  },
  set: { lax: list(string()), strict: setList(string()), stored: ['a', 'a'], accepted: ['a'] },
  rule: {
    lax: integer(),
    strict: integer(rules('self <= 5')),
    stored: 9,
    accepted: 5,
    warning: '299 - "spec.rule: Invalid value: 9: failed rule: self <= 5"',
    refused: [8, 'spec.rule: Invalid value: 8: failed rule: self <= 5'],
  },
  parent: {
    lax: object(pair),
    strict: object(pair, rules('self.a <= 5')),
    stored: { a: 9, b: 1 },
    accepted: { a: 5, b: 1 },
    warning: '299 - "spec.parent: Invalid value: failed rule: self.a <= 5"',
    refused: [{ a: 9, b: 2 }, 'spec.parent: Invalid value: failed rule: self.a <= 5'],
  },
  lenient: {
    lax: integer(),
    strict: integer(rules({ rule: 'self <= 5 || oldSelf.orValue(0) > self - 1', optionalOldSelf: true })),
    stored: 9,
    accepted: 8,
    refused: [10, 'spec.lenient: Invalid value: 10: failed rule: self <= 5 || oldSelf.orValue(0) > self - 1'],
  },
};
const transition = { lax: integer(), strict: integer(rules('self <= 5 && self <= oldSelf')), stored: 9 };
const fields = Object.entries({ ...cases, transition });

function relics(strictness) {
  const spec = object({
    ...Object.fromEntries(fields.map(([name, row]) => [name, row[strictness]])),
    note: string(),
  });
  const status = object({ bound: cases.bound[strictness], note: string() });
  return crd('shop.test', 'Relic', { spec, status }, { subresources: { status: {} } });
}

const { path, make } = use(relics('lax'), 'default');
let project, server;

const mergePatch = (name, patch) => server.client.request('PATCH', `${path}/${name}`, patch, MERGE_PATCH);
const editNote = (name) => mergePatch(`${name}?dryRun=All`, { spec: { note: 'edited' } });
const replace = (name, value) => mergePatch(`${name}?dryRun=All`, { spec: { [name]: value } });
/** Leaves out the notice, on no field, that rules were not run. */
const faultsOf = ({ body }) =>
  body.details?.causes
    .filter(({ field }) => field !== '<nil>')
    .map(({ field, message }) => `${field}: ${message}`);

beforeAll(async () => {
  project = makeProject();
  await generateFrom(project, relics('lax'));
  server = await serve(project.root);
  for (const [name, { stored }] of fields)
    await server.client.post(path, make(name, { spec: { [name]: stored } }));
  await server.client.post(path, make('spare', { spec: { bound: 9 } }));
  await mergePatch('bound/status', { status: { bound: 9 } });
  await server.stop();
  await generateFrom(project, relics('strict'));
  server = await serve(project.root);
});
afterAll(() => server?.stop().finally(project.remove));

test.each(Object.entries(cases))(
  'a stricter %s excuses only what an update leaves alone',
  async (name, row) => {
    const { body, headers } = await editNote(name);
    expect(body.spec).toEqual({ [name]: row.stored, note: 'edited' });
    expect(headers.warning).toBe(row.warning);
    expect((await replace(name, row.accepted)).body.spec).toEqual({ [name]: row.accepted });
    if (!row.refused) return;
    const [value, ...faults] = row.refused;
    expect(faultsOf(await replace(name, value))).toEqual(faults);
  },
);

test('a transition rule is never excused', async () => {
  expect(faultsOf(await editNote('transition'))).toEqual([
    'spec.transition: Invalid value: 9: failed rule: self <= 5 && self <= oldSelf',
  ]);
  expect((await replace('transition', 5)).status).toBe(200);
});

test('an invalid object can be read, relabelled and deleted, but not created again', async () => {
  const { client } = server;
  const { body } = await client.get(`${path}/spare`);
  body.metadata.labels = { a: 'b' };
  expect((await client.request('PUT', `${path}/spare`, body)).body.spec).toEqual({ bound: 9 });
  expect((await client.request('DELETE', `${path}/spare`)).status).toBe(200);
  expect(faultsOf(await client.post(path, make('spare', { spec: body.spec })))).toEqual([
    tooLarge('spec.bound', 9),
  ]);
});

test('status is excused in the same way, and an invalid spec does not block it', async () => {
  const { body } = await mergePatch('bound/status', { status: { note: 'edited' } });
  expect(body.status).toEqual({ bound: 9, note: 'edited' });
  expect(faultsOf(await mergePatch('bound/status', { status: { bound: 8 } }))).toEqual([
    'status.bound: Invalid value: 8: bound in body should be less than or equal to 5',
  ]);
});
