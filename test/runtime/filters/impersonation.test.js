import { expect, test } from 'vitest';
import { impersonation } from '../../../runtime/filters/impersonation.js';
import { parseRequestInfo } from '../../../runtime/http/request-info.js';

const ROBOT = {
  name: 'system:serviceaccount:a:robot',
  groups: [],
  extra: { 'authentication.kubernetes.io/node-name': ['n1'] },
};

/** Sends lists of pods through one filter, for a caller who has the given verbs on everything. */
function filterFor(...verbs) {
  const asked = [];
  const filter = impersonation(({ verb, resource }) => {
    asked.push(`${verb} ${resource.plural} ${resource.name}`.trim());
    return { decision: verbs.includes(verb) ? 'allow' : 'none' };
  });
  async function send(...lines) {
    const pairs = [['Accept', '*/*'], ...lines.map((line) => `Impersonate-${line}`.split(': '))];
    const headers = Object.fromEntries(pairs.map(([name, value]) => [name.toLowerCase(), value]));
    const req = { headers, rawHeaders: pairs.flat() };
    const state = { user: ROBOT, info: parseRequestInfo('GET', '/api/v1/pods') };
    await filter({ req, state }, async () => {});
    return { req, ...state };
  }
  return { send, asked, verbs };
}

const mode = (name) => [`impersonate:${name}`, `impersonate-on:${name}:list`];

test('the headers name a user, and are removed', async () => {
  const { send } = filterFor('impersonate');
  const { req, user, impersonator } = await send(
    'User: ann',
    'Group: a,b',
    'Group: c',
    'Uid: 7',
    'Extra-__proto__: x',
  );
  expect(user).toMatchObject({ name: 'ann', uid: '7', groups: ['a,b', 'c', 'system:authenticated'] });
  expect(Object.entries(user.extra)).toEqual([['__proto__', ['x']]]);
  expect(impersonator).toBe(ROBOT);
  expect(req).toEqual({ headers: { accept: '*/*' }, rawHeaders: ['Accept', '*/*'] });
  await expect(send('Group: a')).rejects.toMatchObject({ code: 400 });
});

test("associated-node lends only the caller's own node, and only by name", async () => {
  const { send } = filterFor(...mode('associated-node'));
  expect(await send('User: system:node:n1')).toMatchObject({
    user: { groups: ['system:nodes', 'system:authenticated'] },
    impersonationConstraint: 'impersonate:associated-node',
  });
  await expect(send('User: system:node:n2')).rejects.toThrow('cannot impersonate-on:arbitrary-node:list');
  await expect(send('User: system:node:n1', 'Group: a')).rejects.toThrow(
    'cannot impersonate resource "users"',
  );
});

test('user-info lends no privileged group, odd extra, node or service account', async () => {
  const { send } = filterFor(...mode('user-info'));
  const many = ['Group: 1', 'Group: 2', 'Group: 3', 'Group: 4'];
  await expect(send('User: ann', ...many, 'Group: system:masters')).rejects.toThrow(
    'system:masters group is not allowed',
  );
  await expect(send('User: ann', 'Extra-k: v')).rejects.toThrow('invalid key in extra');
  await expect(send('User: system:node:n2')).rejects.toMatchObject({ code: 403 });
  await expect(send('User: system:serviceaccount:a:b')).rejects.toMatchObject({ code: 403 });
});

test('many groups are first asked about as one', async () => {
  const { send, asked } = filterFor(...mode('user-info'));
  await send('User: ann', 'Group: 1', 'Group: 2', 'Group: 3', 'Group: 4');
  expect(asked.filter((question) => question.includes('groups'))).toEqual(['impersonate:user-info groups *']);
});

test('the mode that last worked goes first, and a revoked right holds at once', async () => {
  const { send, verbs } = filterFor();
  await expect(send('User: ann')).rejects.toThrow('cannot impersonate-on:user-info:list resource "pods"');
  verbs.push('impersonate');
  await send('User: ann');
  verbs.pop();
  await expect(send('User: ann')).rejects.toThrow('cannot impersonate resource "users"');
});
