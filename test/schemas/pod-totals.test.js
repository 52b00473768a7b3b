import { expect, test } from 'vitest';
import { printQuantity } from '../../runtime/values/quantity.js';
import { aggregateResources } from '../../schemas/core/pod-spec/totals.js';

const needing = (memory, restartPolicy) => ({ restartPolicy, resources: { requests: { memory } } });
const total = (initContainers, containers) =>
  printQuantity(aggregateResources({ initContainers, containers }, 'requests').get('memory'));

test('an init container runs beside the sidecars before it, and no others', () => {
  expect(total([needing('1Mi', 'Always'), needing('8Mi'), needing('2Mi', 'Always')], [needing('1Mi')])).toBe(
    '9Mi',
  );
});

test.each([
  ['1Mi', 'Always', '1048576', '2097152'],
  ['1048576', 'Always', '1Mi', '2Mi'],
  ['1Mi', undefined, '1048576', '1048576'],
  ['1048576', undefined, '1Mi', '1Mi'],
])("a total keeps the main container's notation: %s (%s) and %s", (init, policy, main, expected) => {
  expect(total([needing(init, policy)], [needing(main)])).toBe(expected);
});
