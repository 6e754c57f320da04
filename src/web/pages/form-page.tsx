import type { Child } from 'hono/jsx';
import type { z } from 'zod';
import { optionsOf } from '../../notices.ts';
import { capitalized } from '../../wording.ts';
import { Refused, ShownTo } from '../parts/blocks.tsx';
import { AtFault, formAudience, labelFor, type Texts, Turn } from '../parts/fields.tsx';
import { formWithFile, orRefusal, requireFile, type Sending, type Uploaded } from '../posts.ts';
import { page, type Visit } from '../visit.tsx';

export interface FormPage<Sent> {
  title: string;
  /** The schemas of the form's fields. Warnings and refusals suggest no others. */
  fields: readonly z.ZodObject[];
  /** What the fields hold at first. */
  initial?: Texts;
  render(form: { texts: Texts; outcome?: Child }): Child;
  /** Whether the same may rightly be written again later, so that the form needs a turn. */
  hasTurns?: boolean;
  /** Finds the field of a refusal that does not begin with a field's name. */
  locate?(detail: string): string | undefined;
  /** Gives what to show under the form, or a redirect. `isDone` says that it has written, which ends the turn. */
  act(sent: Sent): Promise<{ outcome: Child; isDone?: boolean } | Response>;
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
    /(?<=^|; )(\w+)(?:\[(\d+)\])?(?=[:,] )|(?<=^|^give )[Oo]ption (\w+)/g,
    (whole, first?: string, item?: string, option?: string) => {
      const name = first ?? option ?? '';
      if (!names.includes(name)) return whole;
      field ??= name;
      return `“${labelFor(name)}”${item ? `, item ${Number(item) + 1}` : ''}`;
    },
  );
  const plain = PLAINER.reduce((text, [stock, ours]) => text.replace(stock, ours), labelled);
  return { detail: capitalized(plain), field };
}

/** Shows a form; when it is posted, shows it again with the outcome or the refusal. */
export async function formPage(
  c: Visit,
  { title, fields, initial = {}, hasTurns, locate, render, act }: FormPage<Sending>,
): Promise<Response> {
  let texts = initial;
  let turn: string | undefined;
  const audience = () => formAudience(fields, texts);
  const show = (outcome?: Child, status?: number, field?: string) =>
    page(
      c,
      title,
      <ShownTo.Provider value={audience()}>
        <AtFault.Provider value={field}>
          <Turn.Provider value={hasTurns ? (turn ?? crypto.randomUUID()) : undefined}>
            {render({ texts, outcome })}
          </Turn.Provider>
        </AtFault.Provider>
      </ShownTo.Provider>,
      status,
    );
  if (c.req.method !== 'POST') return show();
  return orRefusal(
    async () => {
      const sent = await formWithFile(c);
      ({ texts, turn } = sent);
      const result = await act(sent);
      if (!('outcome' in result)) return result;
      if (result.isDone) turn = undefined;
      return show(result.outcome);
    },
    (detail, status) => {
      const refusal = inFormWords(detail, optionsOf(...fields));
      if (status === 409 || status === 422) refusal.field ??= locate?.(detail);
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
