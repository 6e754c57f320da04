import { existsSync, mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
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

export const SCREENS = [
  ['wide', { viewport: { width: 1000, height: 800 }, colorScheme: 'light' }],
  ['narrow', { viewport: { width: 375, height: 700 }, colorScheme: 'dark' }],
];

/** Gathers the overflows and axe's serious faults, of an address or of the page as it is. To look at the pages too, name a folder in SCREENSHOTS. */
export function inspectorOf(page, prefix) {
  const faults = [];
  async function inspect(name, address = undefined) {
    if (address) expect((await page.goto(address)).status(), name).toBe(200);
    await page.evaluate(axe.source);
    const { violations, passes } = await page.evaluate('axe.run()');
    expect(passes.length, name).toBeGreaterThan(10);
    for (const { id, impact, nodes } of violations)
      if (['serious', 'critical'].includes(impact))
        faults.push(`${name}: ${id} in ${nodes[0].html.slice(0, 200)}`);
    if (await page.evaluate('document.documentElement.scrollWidth > innerWidth'))
      faults.push(`${name} overflows`);
    if (!process.env.SCREENSHOTS) return;
    mkdirSync(process.env.SCREENSHOTS, { recursive: true });
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${prefix}-${name}.png`), fullPage: true });
  }
  return { inspect, faults };
}
