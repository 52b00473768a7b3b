import { expect, test } from 'vitest';
import { ask, REVIEWS } from '../plugins/authorization/asking.js';
import { start } from '../plugins/controllers/cluster.js';

const term = (operator, ...values) => ({ key: 'a', operator, values });

test('a malformed selector is refused, and one that is not understood is ignored with a note', async () => {
  const { client } = await start({ authorizationMode: 'AlwaysAllow' });
  for (const [fieldSelector, field] of [
    [{}, 'requirements'],
    [{ rawSelector: 'a=b', requirements: [term('In', 'b')] }, 'rawSelector'],
    [{ requirements: [{}] }, 'requirements[0].key'],
    [{ requirements: [term('Exists', 'b')] }, 'requirements[0].values'],
  ]) {
    const spec = { resourceAttributes: { fieldSelector } };
    const { body } = await client.post(`${REVIEWS}/selfsubjectaccessreviews`, { spec });
    expect(body.details.causes.map((cause) => cause.field)).toEqual([
      `spec.resourceAttributes.fieldSelector.${field}`,
    ]);
  }
  const selectors = {
    fieldSelector: { rawSelector: 'a b' },
    labelSelector: { requirements: [term('Near'), term('Exists')] },
  };
  expect(await ask(client, { user: 'ann' }, selectors)).toEqual({
    allowed: true,
    evaluationError:
      'spec.resourceAttributes.fieldSelector ignored due to parse error; ' +
      'spec.resourceAttributes.labelSelector partially ignored due to parse error',
  });
});
