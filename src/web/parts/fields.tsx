import type { Child } from 'hono/jsx';
import type { z } from 'zod';
import type { Audience } from '../../notices.ts';
import { optionsOf } from '../../notices.ts';
import { type Field, fieldsOf } from '../../requests/fields.ts';
import { capitalized } from '../../wording.ts';
import type { Html } from './layout.tsx';

export type Texts = Record<string, string[]>;

function labelFor(name: string): string {
  if (name.length === 1) return name;
  if (name === 'arLags') return 'Own lags';
  const words = name.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`);
  return capitalized(words);
}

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

/** An empty field means the default, so what the user did not choose is never sent as a choice. */
function Control({ field, texts }: { field: Field; texts: Texts }): Html {
  const { name, types, required } = field;
  const value = texts[name]?.join(',') ?? '';
  const shared = { id: `field-${name}`, name, required, 'aria-describedby': `hint-${name}` };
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
  const columns = field.namesColumns ? (types.includes('array') ? 'many' : 'one') : undefined;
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
          <div class="field">
            <label for={`field-${field.name}`}>
              {labelFor(field.name)}
              {field.required && ' (required)'}
            </label>
            <Control field={field} texts={texts} />
            <small id={`hint-${field.name}`}>
              {field.description}
              {field.choices.length > 0 &&
                field.types.includes('array') &&
                `: ${field.choices.join(', ')}, or a list`}
            </small>
          </div>
        ))}
    </div>
  );
}

export interface UploadFormProps {
  action: string;
  submit: string;
  /** The options of the table reader that apply. */
  reading: z.ZodObject;
  texts: Texts;
  outcome?: Child;
  children?: Child;
}

export function UploadForm({ action, submit, reading, texts, outcome, children }: UploadFormProps): Html {
  return (
    <>
      <form id="upload" method="post" action={action} enctype="multipart/form-data">
        <div class="field">
          <label for="file">File (required)</label>
          <input id="file" type="file" name="file" required aria-describedby="hint-file" />
          <small id="hint-file">
            CSV, Excel, Parquet, JSON or .npy, with one row a period and one column a series
          </small>
        </div>
        {children}
        <details class="reading">
          <summary>How to read the file</summary>
          <Fields schema={reading} texts={texts} />
        </details>
        <button type="submit">{submit}</button>
      </form>
      <section id="outcome" tabindex={-1} aria-live="polite">
        {outcome}
      </section>
    </>
  );
}

/** The second step of something that cannot be undone. It sends the upload form again, to `action`. */
export function Confirm({
  action,
  submit,
  children,
}: {
  action: string;
  submit: string;
  children: Child;
}): Html {
  return (
    <div class="confirm">
      <p>{children}</p>
      <p class="needs-script small">Choose the same file again above, then confirm.</p>
      <p>
        <button type="submit" form="upload" formaction={action}>
          {submit}
        </button>
      </p>
    </div>
  );
}
