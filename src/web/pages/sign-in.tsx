import { z } from 'zod';
import { authenticate, requireTeam } from '../../service/auth/access.ts';
import { Refused } from '../parts/blocks.tsx';
import { orRefusal, smallForm } from '../posts.ts';
import { page, rememberToken, type Visit } from '../visit.tsx';

const signInSchema = z.object({ token: z.string().trim(), next: z.string().default('/') });

/** `next` is where to go afterwards. */
export function signInPage(
  c: Visit,
  { next = '/', detail, status }: { next?: string; detail?: string; status?: number } = {},
): Response {
  return page(
    c,
    'Sign in',
    <>
      <h1>Sign in</h1>
      <p>
        Reading a public project needs no account. To take part, paste the token that this ledger's operator
        gave your team, or a named token that your team made for you.
      </p>
      {detail && <Refused detail={detail} />}
      <form class="inline" method="post" action="/sign-in">
        <input type="hidden" name="next" value={next} />
        <input
          type="password"
          name="token"
          required
          aria-label="Token"
          placeholder="rl_…"
          autocomplete="current-password"
        />
        <button type="submit">Sign in</button>
      </form>
    </>,
    status,
  );
}

export function signInPost(c: Visit): Promise<Response> {
  let next = '/';
  return orRefusal(
    async () => {
      const form = await smallForm(c, signInSchema);
      // Only a plain path on this site.
      if (/^(\/[\w-]+)+(\?[\w=&-]+)?$/.test(form.next)) next = form.next;
      requireTeam(await authenticate(c.var.ledger, form.token));
      rememberToken(c, form.token);
      return c.redirect(next, 303);
    },
    (detail, status) => signInPage(c, { next, detail, status }),
  );
}

export function signOutPost(c: Visit): Response {
  rememberToken(c, null);
  return c.redirect('/', 303);
}
