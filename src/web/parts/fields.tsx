import { type Child, type Context, createContext, useContext } from 'hono/jsx';
import type { z } from 'zod';
import type { Audience } from '../../notices.ts';
import { optionsOf } from '../../notices.ts';
import { type Field, fieldsOf } from '../../requests/fields.ts';
import { capitalized } from '../../wording.ts';
import type { Html } from './layout.tsx';

export type Texts = Record<string, string[]>;

export function labelFor(name: string): string {
  if (name.length === 1) return name;
  if (name === 'arLags') return 'Own lags';
  const words = name.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`);
  return capitalized(words);
}

/** The name of the field that a refusal is about. */
export const AtFault: Context<string | undefined> = createContext<string | undefined>(undefined);

/** The turn of a form that has them; see `Sending`. */
export const Turn: Context<string | undefined> = createContext<string | undefined>(undefined);

const shown = (choice: string): string => ({ true: 'yes', false: 'no' })[choice] ?? choice;

/** A form, which is told only of its own fields, by their labels. */
export function formAudience(schemas: readonly z.ZodObject[], texts: Texts): Audience {
  return {
    accepts: optionsOf(...schemas),
    given: texts,
    spell: ({ option, value }) =>
      `Setting “${labelFor(option)}”${value === undefined ? '' : ` to ${shown(String(value))}`}`,
  };
}

/** The attributes of the control inside a `Labelled`. */
export function controlOf(name: string): Record<string, string | undefined> {
  const isAtFault = useContext(AtFault) === name;
  return {
    id: `field-${name}`,
    name,
    'aria-describedby': `hint-${name}`,
    'aria-invalid': isAtFault ? 'true' : undefined,
  };
}

export function Labelled({
  name,
  label = labelFor(name),
  hint,
  children,
}: {
  name: string;
  label?: string;
  hint: Child;
  children: Child;
}): Html {
  return (
    <div class="field">
      <label for={`field-${name}`}>{label}</label>
      {children}
      <small id={`hint-${name}`}>{hint}</small>
    </div>
  );
}

function hintOf({ description, choices, types }: Field): string {
  const isListed = choices.every((choice) => description.includes(choice));
  return description + (!isListed && types.includes('array') ? `: ${choices.join(', ')}, or a list` : '');
}

/** An empty field means the default, so what the user did not choose is never sent as a choice. */
function Control({ field, texts }: { field: Field; texts: Texts }): Html {
  const { name, types, required } = field;
  const value = texts[name]?.join(',') ?? '';
  const shared = { ...controlOf(name), required };
  const fallback = field.default === undefined ? '' : String(field.default);
  const choices = [...(types.includes('boolean') ? ['true', 'false'] : []), ...field.choices];
  if (choices.length > 0 && !types.includes('array')) {
    return (
      <select {...shared}>
        <option value="">{shown(fallback)}</option>
        {choices
          .filter((choice) => choice !== fallback)
          .map((choice) => (
            <option value={choice} selected={choice === value}>
              {shown(choice)}
            </option>
          ))}
      </select>
    );
  }
  const takes = types.includes('array') ? 'many' : types.includes('number') ? 'one or a number' : 'one';
  const columns = field.namesColumns ? takes : undefined;
  return (
    <input
      type="text"
      {...shared}
      value={value}
      placeholder={fallback}
      data-columns={columns}
      autocapitalize="off"
      spellcheck={false}
    />
  );
}

/** A control for each field of a schema, or for those that `only` accepts. */
export function Fields({
  schema,
  texts,
  only = () => true,
}: {
  schema: z.ZodObject;
  texts: Texts;
  only?(field: Field): boolean;
}): Html {
  return (
    <div class="fields">
      {fieldsOf(schema)
        .filter(only)
        .map((field) => (
          <Labelled
            name={field.name}
            label={labelFor(field.name) + (field.required ? ' (required)' : '')}
            hint={hintOf(field)}
          >
            <Control field={field} texts={texts} />
          </Labelled>
        ))}
    </div>
  );
}

/** A list to choose from, whose first is chosen unless the form holds another. */
export function Choice({
  texts,
  choices,
  ...field
}: {
  name: string;
  label?: string;
  hint: string;
  texts: Texts;
  choices: [value: string, text: string][];
}): Html {
  return (
    <Labelled {...field}>
      <select {...controlOf(field.name)}>
        {choices.map(([value, text]) => (
          <option value={value} selected={value === texts[field.name]?.[0]}>
            {text}
          </option>
        ))}
      </select>
    </Labelled>
  );
}

export function FileField({
  label,
  required,
  children,
}: {
  label: string;
  required?: boolean;
  children: Child;
}): Html {
  return (
    <Labelled name="file" label={label} hint={children}>
      <input type="file" {...controlOf('file')} required={required} />
    </Labelled>
  );
}

/** `reading` has the options of the table reader that apply. */
export function ReadingFields({ reading, texts }: { reading: z.ZodObject; texts: Texts }): Html {
  return (
    <details class="reading">
      <summary>How to read the file</summary>
      <Fields schema={reading} texts={texts} />
    </details>
  );
}

interface SentFormProps {
  action: string;
  submit: string;
  outcome?: Child;
  children?: Child;
}

/** A form whose outcome appears under it. The page's script sends it in the background, so it keeps its file. */
export function SentForm({ action, submit, outcome, children }: SentFormProps): Html {
  const turn = useContext(Turn);
  return (
    <>
      <form id="upload" method="post" action={action} enctype="multipart/form-data">
        {turn && <input type="hidden" name="turn" value={turn} />}
        {children}
        <button type="submit">{submit}</button>
      </form>
      <section id="outcome" tabindex={-1} aria-live="polite">
        {outcome}
      </section>
    </>
  );
}

export function UploadForm({
  reading,
  texts,
  children,
  ...form
}: SentFormProps & { reading: z.ZodObject; texts: Texts }): Html {
  return (
    <SentForm {...form}>
      <FileField label="File (required)" required>
        CSV, Excel, Parquet, JSON or .npy, with one row a period and one column a series
      </FileField>
      {children}
      <ReadingFields reading={reading} texts={texts} />
    </SentForm>
  );
}

/** The second step of something that cannot be undone. It sends the upload form again, to `action`. */
export function Confirm({
  action,
  submit,
  hasFile = true,
  children,
}: {
  action: string;
  submit: string;
  hasFile?: boolean;
  children: Child;
}): Html {
  return (
    <div class="confirm">
      <p>{children}</p>
      {hasFile && <p class="needs-script small">Choose the same file again above, then confirm.</p>}
      <p>
        <button type="submit" form="upload" formaction={action}>
          {submit}
        </button>
      </p>
    </div>
  );
}
