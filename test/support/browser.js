import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

const QUIET = ['--disable-quic', '--disable-background-networking', '--disable-component-update'];

export function launchChromium() {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  return chromium.launch({ executablePath, args: QUIET });
}

/**
 * A page in a profile of its own. The test fails if it asks for anything beyond loopback, or leaves any of the
 * console's errors in `errors`.
 */
export async function testPage(browser, options) {
  const context = await browser.newContext({ ignoreHTTPSErrors: true, ...options });
  const errors = [];
  const requests = [];
  const isLocal = ({ protocol, hostname }) => !protocol.startsWith('http') || hostname === '127.0.0.1';
  await context.route(
    (url) => !isLocal(url),
    (route) => route.abort(),
  );
  context.on('request', (request) => requests.push(request));
  context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  context.on('weberror', (error) => errors.push(error.error().message));
  onTestFinished(async () => {
    await context.close();
    expect(errors).toEqual([]);
    expect(requests.map((request) => request.url()).filter((url) => !isLocal(new URL(url)))).toEqual([]);
  });
  return { page: await context.newPage(), context, errors, requests };
}
