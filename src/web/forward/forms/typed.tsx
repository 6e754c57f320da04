import { InputError } from '../../../errors.ts';
import type { Definition } from '../../../ledger/forward/definition.ts';
import type { Values } from '../../../ledger/forward/values.ts';
import { utf8 } from '../../../log/bytes.ts';
import { count, quote } from '../../../wording.ts';
import type { Upload } from '../../../workers/forward/upload-tasks.ts';
import { controlOf, Labelled, type Texts } from '../../parts/fields.tsx';
import type { Html } from '../../parts/layout.tsx';
import { plainNumber } from '../../typed-text.ts';

// A prediction or an outcome that is typed, in a field for each series.

type Shape = Pick<Definition, 'series' | 'quantiles'>;

/** More series than this come only in a file. */
export const MOST_TYPED = 100;

const fieldOf = (series: number) => `value${series}`;

export function ValueFields({
  shape: { series },
  texts,
  hint,
}: {
  shape: Shape;
  texts: Texts;
  hint: string;
}): Html {
  return (
    <div class="fields">
      {series.map((name, k) => (
        <Labelled
          name={fieldOf(k)}
          label={series.length === 1 && name === 'value' ? 'Value' : name}
          hint={hint}
        >
          <input
            type="text"
            {...controlOf(fieldOf(k))}
            value={texts[fieldOf(k)]?.[0] ?? ''}
            autocomplete="off"
          />
        </Labelled>
      ))}
    </div>
  );
}

/** What the fields hold when they show these values, to the last digit. */
export function textsOf(values: Values): Texts {
  return Object.fromEntries(values.map((value, k) => [fieldOf(k), [String(value ?? '')]]));
}

function numberIn(text: string, where: string): number {
  const plain = plainNumber(text);
  if (plain === undefined)
    throw new InputError(
      `${where}: ${quote(text.trim())} is not a number. Write one like 1250.5, −0.02 or 2%.`,
    );
  return Number(plain);
}

/** An empty field is a missing value. */
export function typedValues({ series, quantiles }: Shape, texts: Texts): Values {
  return series.map((name, k) => {
    const [text, where] = [texts[fieldOf(k)]?.[0].trim(), `series ${quote(name)}`];
    if (!text) return null;
    if (!quantiles) return numberIn(text, where);
    const items = text.split(/\s*[,;]\s*|\s+(?!%)/);
    if (items.length !== quantiles.length)
      throw new InputError(
        `${where}: has ${count(items.length, 'number')}, and needs one for each of ${count(quantiles.length, 'quantile')}`,
      );
    return items.map((item) => numberIn(item, where));
  });
}

/** The field of the series or period that a refusal names. */
export function typedFault({ series }: Shape, detail: string): string | undefined {
  const named = series.findIndex((name) => detail.includes(`series ${quote(name)}`));
  if (named >= 0) return fieldOf(named);
  if (/^period "[^"]*": (it|is) ?/.test(detail)) return 'period';
  return detail.includes("the weights' sizes") ? fieldOf(0) : undefined;
}

export function asJsonUpload(request: object): Upload {
  return { bytes: utf8(JSON.stringify(request)), mediaType: 'application/json', query: {} };
}
