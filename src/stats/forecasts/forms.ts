import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { regressionShape } from '../regression/sample.ts';
import { splitSchema } from '../regression/splits.ts';
import { columnSchema, type Dataset, gapsSchema } from '../testing/dataset.ts';
import { type PanelOptions, panelShape } from '../testing/panel.ts';
import { shiftSchema } from '../testing/shift.ts';

export const forecastShape = {
  actual: columnSchema.optional().describe('Forecast form: the values that came true'),
  benchmark: columnSchema.optional().describe("Forecast form: the benchmark's forecast of the same row"),
  candidate: columnSchema.optional().describe("Forecast form: the candidate's forecast of the same row"),
  gaps: gapsSchema,
  shift: shiftSchema.describe('Forecast form: apply both forecasts this many periods later than their row'),
  averageOver: panelShape.averageOver,
  relative: panelShape.relative,
};

export const errorShape = {
  benchmarkError: columnSchema.optional().describe("Error form: the value less the benchmark's forecast"),
  candidateError: columnSchema.optional().describe("Error form: the value less the candidate's forecast"),
};

export const lossShape = {
  benchmarkLoss: columnSchema.optional().describe("Loss form: the benchmark's losses; lower is better"),
  candidateLoss: columnSchema.optional().describe("Loss form: the candidate's losses; lower is better"),
};

/** The forecast form and the regression form, of which a run uses one. */
export const nestedShape = {
  ...forecastShape,
  ...regressionShape,
  target: columnSchema.optional().describe('Regression form: the column to forecast'),
  horizon: regressionShape.horizon.describe('How many rows ahead the forecasts look'),
  split: splitSchema
    .optional()
    .describe('Pairs before the first forecast, their fraction (0.5 by default), or its period'),
};

export const lagsSchema = z.int().min(0).max(100_000).optional();

/** The options of all the forms. Each test offers some of them. */
export type FormOptions = Partial<z.output<z.ZodObject<FormShape>>> &
  Pick<PanelOptions, 'quantile'> & { horizon: number };
type FormShape = typeof nestedShape & typeof errorShape & typeof lossShape;

const FIELDS = {
  forecast: ['actual', 'benchmark', 'candidate'],
  error: ['benchmarkError', 'candidateError'],
  loss: ['benchmarkLoss', 'candidateLoss'],
  regression: ['target', 'extra', 'base', 'arLags', 'intercept', 'split'],
} as const;
const NEEDS = {
  forecast: 'actual, benchmark and candidate',
  error: 'benchmarkError and candidateError',
  loss: 'benchmarkLoss and candidateLoss',
  regression: 'target and extra',
};
type Form = keyof typeof FIELDS;
export type ColumnForm = Exclude<Form, 'regression'>;

/** A value that the schema fills in (no columns, no lags, an intercept) says nothing of what was meant. */
function isGiven(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : value !== undefined && value !== 0 && value !== true;
}

/** The one form that the options use. Mixing two is refused, since one of them would be ignored. */
export function chooseForm<Offered extends Form>(options: FormOptions, offered: Offered[]): Offered {
  const used = offered.flatMap((form) => {
    const field = FIELDS[form].find((name) => isGiven(options[name]));
    return field ? [{ form, field }] : [];
  });
  if (used.length === 0)
    throw new InputError(`Name the columns: ${offered.map((form) => NEEDS[form]).join('; or ')}.`);
  if (used.length > 1) {
    const [a, b] = used;
    throw new InputError(
      `The option ${a.field} belongs to the ${a.form} form, and ${b.field} to the ${b.form} form. Use one form.`,
    );
  }
  if (options.shift && used[0].form !== 'forecast')
    throw new InputError(`shift: moves given forecasts, and does not apply to the ${used[0].form} form.`);
  return used[0].form;
}

/** The columns that a form names. The last two are the benchmark's and the candidate's. */
export function columnsOfForm(options: FormOptions, form: ColumnForm): string[] {
  return FIELDS[form].map((field) => {
    const name = options[field];
    if (name === undefined) throw missingOption(form, field);
    return name;
  });
}

export function missingOption(form: Form, field: string): InputError {
  return new InputError(`The option ${field} is missing: the ${form} form needs ${NEEDS[form]}.`);
}

/** The options without those of the forms that were not used, and without any that has no value. */
export function optionsOfForm<Options extends object>(options: Options, form: Form): Partial<Options> {
  const foreign = Object.entries(FIELDS).flatMap<string>(([name, fields]) => (name === form ? [] : fields));
  const kept = Object.entries(options).filter(
    ([name, value]) => value !== undefined && !foreign.includes(name),
  );
  return Object.fromEntries(kept) as Partial<Options>;
}

/** Rows and predictors are priced above their time, so that the limit on cost bounds memory too. */
export function comparisonCost({ rows }: Dataset, options: FormOptions & { lags?: number }): number {
  const { target, base = [], extra = [], arLags = 0, horizon } = options;
  const k = target === undefined ? 0 : 1 + arLags + base.length + extra.length;
  const lags = Math.min(rows, options.lags ?? horizon + 1.2 * Math.cbrt(rows));
  return rows * (5000 + 1000 * k + 15 * k * k + 15 * lags);
}
