import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';
import { useServer } from '../support/server.ts';

const server = useServer();
const newPage = useBrowser();

test('on a phone the snippets fit, and one is copied by keyboard', async () => {
  const { slug } = await server.project();
  const page = await newPage({
    viewport: { width: 375, height: 700 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  await page.goto(`${server.url}/projects/${slug}/take-part`);
  for (const name of ['TypeScript', 'Command line', 'curl'])
    await page.locator('summary', { hasText: name }).press('Enter');
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);
  await page.locator('.snippet:has(#curl-submit) button').press('Enter');
  await page.locator('#announcer', { hasText: 'Copied' }).waitFor({ state: 'attached' });
  expect(await page.evaluate('navigator.clipboard.readText()')).toBe(await page.textContent('#curl-submit'));
});
