import { build } from 'esbuild';

// The pages' one script and one style sheet, which the server reads from dist/browser.
await build({
  entryPoints: ['src/web/browser/site.ts', 'src/web/browser/style.css'],
  outdir: 'dist/browser',
  bundle: true,
  format: 'esm',
  minify: true,
  logLevel: 'warning',
});
