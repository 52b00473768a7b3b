import { once } from 'node:events';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { writeDocs } from '../../../cli/docs.js';
import { signInLink } from '../../../server/credentials/docs-link.js';
import { launchChromium, testPage } from '../../support/browser.js';
import { readKubeconfig } from '../../support/client.js';
import { generateIn } from '../../support/generate.js';
import { documentedProject, HOSTILE } from '../../support/documented-project.js';
import { needs } from '../../support/needs.js';
import { makeProject } from '../../support/project.js';
import { serve } from '../../support/serve.js';

const GADGETS = 'apis/shop.example.com/v1/gadgets.html';
const TRAPS = 'apis/shop.example.com/v1/traps.html';
const COLLECTION = '/apis/shop.example.com/v1/namespaces/default/gadgets';

let project, server, browser, url, token;

beforeAll(async () => {
  project = makeProject(documentedProject);
  await generateIn(project);
  await writeDocs(project.root, 'any/prefix', '1.0.0');
  server = await serve(project.root);
  ({ url, token } = readKubeconfig(server.kubeconfig));
});

beforeEach(needs('chromium'));
beforeEach(async () => void (browser ??= await launchChromium()));

afterAll(async () => {
  await browser?.close();
  await server?.stop();
  project.remove();
});

const file = (path) => `${pathToFileURL(project.path('any/prefix'))}/${path}`;
const field = (page, path) => page.locator(`[id=".${path}"]`);
const heading = (page, name) => page.getByRole('heading', { name, level: 1 }).waitFor();

async function signedIn(options) {
  const opened = await testPage(browser, options);
  await opened.page.goto(signInLink(url, token));
  await heading(opened.page, 'API reference');
  return opened;
}

describe('from files', () => {
  test('search leads to a collapsed field by keyboard alone', async () => {
    const { page } = await testPage(browser);
    await page.goto(file('index.html'));
    await page.keyboard.press('/');
    await page.keyboard.type('gadget conditions.');
    await page.getByRole('option').nth(1).waitFor();
    await page.keyboard.press('ArrowDown');
    const path = await page.getByRole('option', { selected: true }).locator('code').textContent();
    expect(path).toBe(await page.getByRole('option').nth(1).locator('code').textContent());
    await page.keyboard.press('Enter');
    await field(page, path).waitFor();
    expect(page.url()).toBe(file(`${GADGETS}#.${path}`));

    await page.getByRole('combobox').fill('zebra');
    await page.getByText('Nothing found').waitFor();
  });

  test('the field tree folds, and a link opens the way to its field', async () => {
    const { page } = await testPage(browser);
    await page.goto(file(GADGETS));
    await page.getByRole('button', { name: 'Collapse all' }).click();
    expect(await field(page, 'spec.deposit').isVisible()).toBe(false);
    await field(page, 'spec').locator('> .branch > summary').press('Enter');
    expect(await field(page, 'spec.price.cents').isVisible()).toBe(false);
    await field(page, 'spec.deposit').getByRole('link', { name: 'spec.price' }).click();
    await page.goto(file(`${GADGETS}#.spec.price.cents`));
    await field(page, 'spec.price.cents').waitFor();
    expect(await field(page, 'spec.assembly.parts').textContent()).toContain('Recursive');
  });

  test('every link within a page has one target', async () => {
    const { page } = await testPage(browser);
    for (const path of [GADGETS, TRAPS, 'index.html']) {
      await page.goto(file(path));
      const ids = await page.$$eval('[id]', (nodes) => nodes.map(({ id }) => id));
      const wanted = await page.$$eval('a[href^="#"]', (links) => links.map(({ hash }) => hash.slice(1)));
      expect(ids).toEqual([...new Set(ids)]);
      expect(ids).toEqual(expect.arrayContaining(wanted));
    }
  });

  test('hostile text stays text, in the page and in search', async () => {
    const { page } = await testPage(browser);
    await page.goto(file(TRAPS));
    await page.getByRole('combobox').fill('trap');
    expect(await page.getByRole('option').first().textContent()).toContain(HOSTILE);
    expect(await page.locator('.lead').textContent()).toBe(HOSTILE);
    expect(await page.locator('img[src=x], a[href^=http], body script').count()).toBe(0);
  });

  test('nothing overflows a narrow screen, with everything unfolded', async () => {
    const { page } = await testPage(browser, { viewport: { width: 320, height: 600 }, colorScheme: 'dark' });
    for (const path of [GADGETS, TRAPS, 'index.html']) {
      await page.goto(file(path));
      await page.$$eval('details', (all) => all.forEach((details) => (details.open = true)));
      expect(await page.$eval('html', (root) => root.scrollWidth - root.clientWidth), path).toBe(0);
    }
  });
});

describe('from the server', () => {
  test('a link signs one browser in, which never sees the token', async () => {
    const link = signInLink(url, token);
    const { page, context, requests } = await testPage(browser);
    await page.goto(link);
    await heading(page, 'API reference');
    expect(page.url()).toBe(`${url}/docs/`);
    const sent = await Promise.all(requests.map((request) => request.headers()));
    expect(JSON.stringify([link, sent, await context.storageState()])).not.toContain(token);
    expect(sent.filter(({ referer }) => referer)).toEqual([]);

    const other = await testPage(browser);
    await other.page.goto(link);
    await other.page.getByText('This link has been used').waitFor();
    expect(other.errors.splice(0)).toEqual([expect.stringContaining('401')]);
  });

  test('a pasted token signs in, and leads on to the page that was asked for', async () => {
    const { page, errors } = await testPage(browser);
    await page.goto(`${url}/docs/${GADGETS}#.metadata.labels`);
    await page.getByLabel('Token').fill('wrong');
    await page.keyboard.press('Enter');
    await page.getByText("That is not the administrator's token.").waitFor();
    expect(errors.splice(0)).toEqual([expect.stringContaining('401')]);
    await page.getByLabel('Token').fill(token);
    await page.keyboard.press('Enter');
    await field(page, 'metadata.labels').waitFor();
  });

  test('a page says what its file says', async () => {
    const { page } = await signedIn();
    const texts = [];
    for (const address of [file(GADGETS), `${url}/docs/${GADGETS}`]) {
      await page.goto(address);
      texts.push((await page.locator('main').textContent()).replaceAll('Try this request', ''));
    }
    expect(texts[1]).toBe(texts[0]);
  });

  test('Swagger UI creates the example, and runs an action on it', async () => {
    const { page } = await signedIn();
    for (const doc of ['Create a Gadget', 'Turns it off and on.']) {
      await page.goto(`${url}/docs/${GADGETS}`);
      await page.getByText(doc, { exact: true }).click();
      await page.getByRole('link', { name: 'Try this request' }).click();
      await page.getByRole('button', { name: 'Try it out' }).click();
      await page.getByRole('button', { name: 'Execute' }).click();
      expect(await page.locator('.live-responses-table tbody .response-col_status').textContent()).toBe(
        '201',
      );
    }
    const { body } = await server.client.request('GET', `${COLLECTION}/example`);
    expect(body.spec).toMatchObject({ price: { cents: 100 } });
  });

  test('hostile text stays text in Swagger UI', async () => {
    const { page } = await signedIn({ viewport: { width: 390, height: 800 } });
    await page.goto(`${url}/docs/try.html#/Trap/createShopExampleComV1NamespacedTrap`);
    await page.getByRole('tab', { name: 'Schema' }).first().click();
    await page.locator('.model .plain', { hasText: HOSTILE }).first().waitFor();
    expect(await page.locator('img[src=x], a[href*=invalid]').count()).toBe(0);
    expect(await page.$eval('html', (root) => root.scrollWidth - root.clientWidth)).toBe(0);
  });

  test('a page on another port cannot call the API as the browser that signed in', async () => {
    const { page, errors } = await signedIn();
    const neighbour = createServer((_, response) => response.setHeader('content-type', 'text/html').end());
    await once(neighbour.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void neighbour.close());
    await page.goto(`http://127.0.0.1:${neighbour.address().port}`);
    expect(await page.evaluate(() => localStorage.length)).toBe(0);
    await page.setContent(`<form method="post" action="${url}${COLLECTION}"><button>Send</button></form>`);
    const [response] = await Promise.all([page.waitForResponse(url + COLLECTION), page.click('button')]);
    expect(await response.json()).toMatchObject({ code: 403, message: expect.stringContaining('anonymous') });
    await page.goto(`${url}/docs/`);
    errors.splice(0, Infinity, ...errors.filter((error) => !error.includes('403')));
  });
});
