import type { Child } from 'hono/jsx';
import type { z } from 'zod';
import { optionsOf } from '../../notices.ts';
import type { Form } from '../../requests/form.ts';
import { Refused, ShownTo } from '../parts/blocks.tsx';
import { AtFault, formAudience, labelFor, type Texts } from '../parts/fields.tsx';
import { formWithFile, orRefusal, requireFile, type Uploaded } from '../posts.ts';
import { page, type Visit } from '../visit.tsx';

export interface FormPage<Sent> {
  title: string;
  /** The schemas of the form's fields. Warnings and refusals suggest no others. */
  fields: readonly z.ZodObject[];
  /** What the fields hold at first. */
  initial?: Texts;
  render(form: { texts: Texts; outcome?: Child }): Child;
  /** Gives what to show under the form, or a redirect. */
  act(sent: Sent): Promise<{ outcome: Child } | Response>;
}

/** A schema's stock phrases, and ours for them. */
const PLAINER: [RegExp, string][] = [
  [/Invalid input: expected number, received \w+/g, 'must be a number'],
  [/Invalid input: expected int, received \w+/g, 'must be a whole number'],
  [/is missing \(expected [^)]*\)/g, 'must be filled in'],
  [/Too (?:small|big): expected \w+ to (?=be|have)/g, 'must '],
  [/(?<=must (?:be|have) )>=/g, 'at least '],
  [/(?<=must (?:be|have) )<=/g, 'at most '],
  [/(?<=must be )>/g, 'above '],
  [/(?<=must be )</g, 'below '],
];

/** A refusal begins with the API's name for the field at fault. A form calls the field by its label. */
function inFormWords(detail: string, names: readonly string[]): { detail: string; field?: string } {
  let field: string | undefined;
  const labelled = detail.replace(
    /(?<=^|; )(\w+)(?:\[(\d+)\])?(?=[:,] )/g,
    (whole, name: string, item?: string) => {
      if (!names.includes(name)) return whole;
      field ??= name;
      return `“${labelFor(name)}”${item ? `, item ${Number(item) + 1}` : ''}`;
    },
  );
  return { detail: PLAINER.reduce((text, [stock, ours]) => text.replace(stock, ours), labelled), field };
}

/** Shows a form; when it is posted, shows it again with the outcome or the refusal. */
export async function formPage(
  c: Visit,
  { title, fields, initial = {}, render, act }: FormPage<Form>,
): Promise<Response> {
  let texts = initial;
  const audience = () => formAudience(fields, texts);
  const show = (outcome?: Child, status?: number, field?: string) =>
    page(
      c,
      title,
      <ShownTo.Provider value={audience()}>
        <AtFault.Provider value={field}>{render({ texts, outcome })}</AtFault.Provider>
      </ShownTo.Provider>,
      status,
    );
  if (c.req.method !== 'POST') return show();
  return orRefusal(
    async () => {
      const sent = await formWithFile(c);
      texts = sent.texts;
      const result = await act(sent);
      return 'outcome' in result ? show(result.outcome) : result;
    },
    (detail, status) => {
      const refusal = inFormWords(detail, optionsOf(...fields));
      const outcome = (
        <>
          <h2>
            {status < 500
              ? 'Refused, and nothing changed'
              : 'That may not have gone through; sending it again is safe'}
          </h2>
          <Refused {...refusal} />
        </>
      );
      return show(outcome, status, refusal.field);
    },
    audience,
  );
}

/** A form that must have a file. */
export function uploadPage(c: Visit, form: FormPage<Uploaded>): Promise<Response> {
  return formPage(c, { ...form, act: (sent) => form.act(requireFile(sent)) });
}
