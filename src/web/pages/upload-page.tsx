import type { Child } from 'hono/jsx';
import type { z } from 'zod';
import { Refused, ShownTo } from '../parts/blocks.tsx';
import type { Texts } from '../parts/fields.tsx';
import { formAudience } from '../parts/fields.tsx';
import { orRefusal, type Uploaded, uploadOf } from '../posts.ts';
import { page, type Visit } from '../visit.tsx';

export interface UploadPage {
  title: string;
  /** The schemas of the form's fields. Warnings and refusals suggest no others. */
  fields: readonly z.ZodObject[];
  render(form: { texts: Texts; outcome?: Child }): Child;
  /** Gives what to show under the form, or a redirect. */
  act(upload: Uploaded): Promise<{ outcome: Child } | Response>;
}

/** Shows a form with a file; when it is posted, shows it again with the outcome or the refusal. */
export async function uploadPage(c: Visit, { title, fields, render, act }: UploadPage): Promise<Response> {
  let texts: Texts = {};
  const audience = () => formAudience(fields, texts);
  const show = (outcome?: Child, status?: number) =>
    page(
      c,
      title,
      <ShownTo.Provider value={audience()}>{render({ texts, outcome })}</ShownTo.Provider>,
      status,
    );
  if (c.req.method !== 'POST') return show();
  return orRefusal(
    async () => {
      const upload = await uploadOf(c);
      texts = upload.texts;
      const result = await act(upload);
      return 'outcome' in result ? show(result.outcome) : result;
    },
    (detail, status) =>
      show(
        <>
          <h2>
            {status < 500
              ? 'Refused, and nothing changed'
              : 'That may not have gone through; sending it again is safe'}
          </h2>
          <Refused detail={detail} />
        </>,
        status,
      ),
    audience,
  );
}
