import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rewriteHtml } from '../../../runtime/streams/proxy-html.js';

const mark = (link) => `@${link}`;
const rewritten = async (chunks, rewrite = mark) =>
  String(
    await buffer(
      rewriteHtml(
        chunks.map((chunk) => Buffer.from(chunk)),
        rewrite,
      ),
    ),
  );

test.each([
  `<A title="a > b" HREF = '@/a' x><img src=@/b alt="src=/c"><p href="/d">1 < 2`,
  `<script src="@/a">"<a href='/b'>"</SCRIPT ><a href="@/c">`,
  `<!-- <a href="/a"> --><!--><a href="@/b"><textarea><a href="/c"></textarea><a href="/d`,
])('finds the links, however the page is cut: %s', async (expected) => {
  const page = expected.replaceAll('@', '');
  expect(await rewritten([page])).toBe(expected);
  expect(await rewritten([...page])).toBe(expected);
});

test('holds back only so much of a tag that never ends', async () => {
  let read = 0;
  function* endless() {
    yield Buffer.from('<a href="');
    for (; read < 1000; read++) yield Buffer.alloc(1024, 'a');
  }
  await rewriteHtml(endless(), mark).next();
  expect(read).toBeLessThan(65);
});

test('changes nothing but links, and the same ones in any chunks', async () => {
  const piece = fc.constantFrom(...`<a,<script,</script,<!--,<,-,!,>, , href,=,",',/,é`.split(','));
  const holds = fc.asyncProperty(fc.array(piece, { maxLength: 40, size: 'max' }), async (pieces) => {
    const whole = await rewritten([pieces.join('')]);
    expect(whole.replaceAll('@', '')).toBe(pieces.join(''));
    expect(await rewritten(pieces)).toBe(whole);
  });
  await fc.assert(holds, { seed: 1, numRuns: 500 });
});
