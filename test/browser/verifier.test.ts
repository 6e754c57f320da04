import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';
import { verifyFolder } from '../support/exports.ts';

const newPage = useBrowser();

test.each(['format-1/export', 'format-3/export-forward'])(
  "of %s, the SDK's verifier gives in a browser what it gives in Node, and catches a changed blob",
  async (name) => {
    const folder = `test/fixtures/${name}`;
    const { outputFiles } = await build({
      entryPoints: ['sdk/index.ts'],
      bundle: true,
      format: 'esm',
      write: false,
    });
    const page = await newPage();
    await page.route('http://localhost/**', (route) => {
      const path = new URL(route.request().url()).pathname;
      if (path === '/') return route.fulfill({ contentType: 'text/html', body: '' });
      if (path === '/sdk.js')
        return route.fulfill({ contentType: 'text/javascript', body: outputFiles[0].text });
      return route.fulfill({ body: readFileSync(folder + path) });
    });
    await page.goto('http://localhost/');
    const verify = (change) =>
      page.evaluate(`import('/sdk.js').then(({ verifyExport }) => verifyExport(async (path) => {
      const bytes = new Uint8Array(await (await fetch(path)).arrayBuffer());
      ${change}
      return bytes;
    }, { kind: 'all' }))`);
    expect(await verify('')).toEqual(await verifyFolder(folder, { kind: 'all' }));
    await expect(verify("if (path.startsWith('blobs/')) bytes[0] ^= 1;")).rejects.toThrow('has been altered');
  },
);
