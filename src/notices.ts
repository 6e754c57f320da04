import { z } from 'zod';

/** An option that may help. `option` is the API's field, and `effect` completes a sentence whose subject is the option. */
export interface Remedy {
  option: string;
  value?: string | number | boolean;
  effect: string;
}

/** A warning or error. Its code is stable, and its message suggests no option, since each caller has its own. */
export interface Notice {
  code: string;
  message: string;
  remedies: Remedy[];
}

export function remedy(option: string, effect: string, value?: Remedy['value']): Remedy {
  return value === undefined ? { option, effect } : { option, value, effect };
}

export function notice(code: string, message: string, ...remedies: Remedy[]): Notice {
  return { code, message, remedies };
}

/** Whom a notice is for: a command, a form, a route or a function. */
export interface Audience {
  /** The options that it takes, by the API's names. All of them by default. */
  accepts?: readonly string[];
  given?: object;
  /** A remedy as the subject of a sentence. By default it is spelled as a field of the API. */
  spell?(remedy: Remedy): string;
}

/** A page with no form, or anything else that takes no options. */
export const NO_OPTIONS: Audience = { accepts: [] };

export function optionsOf(...schemas: (z.ZodType | undefined)[]): string[] {
  return schemas.flatMap((schema) => (schema instanceof z.ZodObject ? Object.keys(schema.shape) : []));
}

function asField({ option, value }: Remedy): string {
  return `Setting ${option}${value === undefined ? '' : ` to ${JSON.stringify(value)}`}`;
}

/** Keeps the remedies that an audience can use. One with a value is still of use if its option was given another. */
export function narrowed(said: Notice, { accepts, given = {} }: Audience): Notice {
  const remedies = said.remedies.filter(({ option, value }) => {
    const had = (given as Record<string, unknown>)[option];
    const isGiven = had !== undefined && String(had) === String(value ?? had);
    return !isGiven && (accepts?.includes(option) ?? true);
  });
  return { ...said, remedies };
}

/** The message, and then a sentence for each remedy that the audience can use. */
export function render(said: Notice, audience: Audience = {}): string {
  const { spell = asField } = audience;
  const advice = narrowed(said, audience).remedies.map((each) => ` ${spell(each)} ${each.effect}.`);
  return said.message + advice.join('');
}

const noticeSchema = z.object({
  code: z.string().describe('Stable, in kebab-case'),
  message: z.string().describe('The cause, with no advice about options'),
  remedies: z.array(
    z.object({
      option: z.string().describe('A field of the API'),
      value: z.union([z.string(), z.number(), z.boolean()]).optional(),
      effect: z.string().describe('Completes a sentence whose subject is the option'),
    }),
  ),
});

export const noticeShape = noticeSchema.shape;

/** The two fields in which a reply warns. */
export const warnedShape = {
  warnings: z.array(z.string()).describe('Each notice as whole sentences'),
  notices: z.array(noticeSchema.meta({ id: 'Notice' })),
};

export interface Warned {
  warnings: string[];
  notices: Notice[];
}

/** The outcomes of some checks, of which those that found nothing are false. */
export type Found = (Notice | false | 0 | undefined)[];

export function warned(found: Found, audience: Audience = {}): Warned {
  const notices = found.flatMap((said) => (said ? narrowed(said, audience) : []));
  return { warnings: notices.map((said) => render(said, audience)), notices };
}

/** Released servers sent and stored `warnings` alone. */
export function noticesOf({ warnings, notices }: Pick<Warned, 'warnings'> & Partial<Warned>): Notice[] {
  return notices ?? warnings.map((text) => notice('warning', text));
}

export function distinct(notices: readonly Notice[]): Notice[] {
  return [...new Map(notices.map((said) => [said.message, said])).values()];
}

/** A reply whose warnings, and those of the replies that it lists, suggest only what the audience can use. */
export function narrowReply<Reply>(reply: Reply, audience: Audience): Reply {
  const whole = reply as (Warned & Record<string, unknown>) | undefined;
  if (!whole?.warnings?.length) return reply;
  const lists = ['groups', 'contributions'].flatMap((key) =>
    Array.isArray(whole[key]) ? [[key, whole[key].map((each) => narrowReply(each, audience))]] : [],
  );
  return { ...whole, ...warned(noticesOf(whole), audience), ...Object.fromEntries(lists) };
}
