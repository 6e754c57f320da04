import { raw } from 'hono/html';
import type { Child } from 'hono/jsx';
import { asset } from '../assets.ts';

const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** A page as one file, which loads nothing and runs no script. */
export function standalone(title: string, content: Child, footer: Child): string {
  const document = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content={POLICY} />
        <title>{title}</title>
        <style>{raw(asset('style.css').text)}</style>
      </head>
      <body>
        <main>
          <h1>{title}</h1>
          {content}
        </main>
        <footer class="small muted">Made by reality-ledger. {footer}</footer>
      </body>
    </html>
  );
  return `<!doctype html>${document}`;
}
