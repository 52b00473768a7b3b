import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const REVIEWS = '/apis/authorization.k8s.io/v1';

/** The status of a SubjectAccessReview. A question with a `path` is not about a resource. */
export async function ask(client, subject, question) {
  const spec = { ...subject, [question.path ? 'nonResourceAttributes' : 'resourceAttributes']: question };
  return (await client.post(`${REVIEWS}/subjectaccessreviews`, { spec })).body.status;
}

export const as = (user) => ({ 'impersonate-user': user });

/** A file that goes with the current test. */
export function fileWith(text) {
  const folder = mkdtempSync(join(tmpdir(), 'kindsmith-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, 'file'), text);
  return join(folder, 'file');
}
