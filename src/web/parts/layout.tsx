import type { Child } from 'hono/jsx';
import type { JSX } from 'hono/jsx/jsx-runtime';
import { asset } from '../assets.ts';

export type Html = JSX.Element;

export function Layout({
  title,
  team,
  children,
}: {
  title: string;
  team: string | null;
  children: Child;
}): Html {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${title} · reality-ledger`}</title>
        <link rel="icon" href="/favicon.svg" />
        <link rel="stylesheet" href={asset('style.css').href} />
        <script type="module" src={asset('site.js').href} />
      </head>
      <body>
        <header>
          <a class="skip" href="#main">
            Skip to the content
          </a>
          <nav aria-label="Site">
            <a class="brand" href="/">
              reality-ledger
            </a>
            <a href="/tests">Tests</a>
            <a href="/api">API</a>
            {team === null ? (
              <a href="/sign-in">Sign in</a>
            ) : (
              <>
                <a href="/new">New project</a>
                <form method="post" action="/sign-out">
                  <button type="submit" class="plain">
                    Sign out<span class="minor"> {team}</span>
                  </button>
                </form>
              </>
            )}
          </nav>
        </header>
        <main id="main">{children}</main>
        <div id="announcer" class="unseen" aria-live="polite" />
        <footer class="small muted">
          The ledger cannot know whether the data sent to it are true, or when an entry was written, unless a
          witness saw it. Of a search, it cannot know whether a team submitted everything it tried, whether a
          series used future data, or whether a sealed summary is honest before its reveal. Of a forward test,
          it cannot know whether its reach is honest, or whether its owner started others and shows only this
          one.
        </footer>
      </body>
    </html>
  );
}
