import { expect, test } from 'vitest';
import { defaultPullPolicy } from '../../../schemas/core/pod-spec/image.js';
import { podSpecWarnings, validatePodSpec } from '../../../schemas/core/pod-spec/index.js';

const specWith = (fields) => ({ hostNetwork: true, containers: [{ name: 'app', image: 'app', ...fields }] });

test.each([
  ['a privileged container', { privileged: true }, 'spec.containers[0].securityContext.privileged'],
  ['a host process', { windowsOptions: { hostProcess: true } }, 'spec'],
])('%s needs --allow-privileged', (_, securityContext, field) => {
  const validate = (allowPrivileged) =>
    validatePodSpec(specWith({ securityContext }), 'spec', { settings: { allowPrivileged } });
  expect(validate(true)).toEqual([]);
  expect(validate(false)).toEqual([
    {
      reason: 'FieldValueForbidden',
      field,
      message: expect.stringContaining('disallowed by cluster policy'),
    },
  ]);
});

test('warnings about one repeated port grow no faster than the list', () => {
  const ports = Array(2000).fill({ containerPort: 80, protocol: 'TCP' });
  const warnings = podSpecWarnings({ spec: specWith({ ports }) });
  expect(warnings[0]).toBe(
    'spec.containers[0].ports[1]: duplicate port definition with spec.containers[0].ports[0]',
  );
  expect(warnings.length).toBeLessThan(20 * ports.length);
});

test.each([
  ['[::1]:5000/team/app:latest', 'Always'],
  ['team/my__app', 'Always'],
  ['team/App', 'IfNotPresent'],
  [`${'a-'.repeat(100)}!`, 'IfNotPresent'],
])('only a valid reference to the latest image is always pulled: %#', (image, policy) => {
  expect(defaultPullPolicy(image)).toBe(policy);
});
