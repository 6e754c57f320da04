import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  const path = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!path) throw new Error('Browser tests need Chromium on the PATH, or its path in CHROMIUM.');
  return path;
}

/** One Chromium for a test file. Returns a function that opens a page with cookies of its own. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ['--disable-gpu', '--disable-quic'],
    });
  });
  afterAll(() => browser?.close());
  return async (options = {}) => (await browser.newContext(options)).newPage();
}

/** Returns a function that opens a page, signing in on the way if given a token. A script error or a breach of the security policy fails the test. */
export function usePages(server) {
  const newPage = useBrowser();
  return async (path, token = undefined, options = {}) => {
    const page = await newPage(options);
    page.setDefaultTimeout(20_000);
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
    );
    onTestFinished(async () => {
      await page.context().close();
      expect(faults).toEqual([]);
    });
    await page.goto(server.url + path);
    if (token) {
      await page.getByLabel('Token').fill(token);
      await page.keyboard.press('Enter');
      await page.getByRole('button', { name: /Sign out/ }).waitFor();
    }
    return page;
  };
}
