/** What forecasting libraries and hubs call their columns. */
import type { Reading } from '../reading.ts';
import type { Sheet } from '../stages.ts';

/** The columns that say what a row is about. */
export const KEY_NAMES = {
  series: /^(?:series(?:[_ ]id)?|unique[_ ]id|item[_ ]id|location|ticker|symbol|asset|variable)$/i,
  entrant: /^(?:entrant|model(?:[_ ]?(?:id|name))?)$/i,
  quantile: /^(?:quantile(?:[_ ]level)?|output[_ ]type[_ ]id|tau)$/i,
  type: /^(?:output[_ ])?type$/i,
  target: /^target(?:[_ ]variable)?$/i,
  /** When a row was made. */
  vintage: /^(?:as[_ ]of|cutoff|(?:reference|origin|forecast)[_ ]date|horizon)$/i,
  /** What tools write beside the values. */
  aside: /^(?:index|level_0|location[_ ]name|abbreviation|output[_ ]type[_ ]id)$/i,
};

/** The period that a forecast is for, as hubverse and Nixtla call it. Another date beside it says when it was made. */
export const TARGET_PERIOD_NAMES: RegExp[] = [/^target[_ ](?:end[_ ])?date$/i, /^ds$/];
export const OUTCOME_NAMES: string[] = [
  'observation',
  'oracle_value',
  'outcome',
  'outcomes',
  'observed',
  'actual',
  'actuals',
  'y',
];
export const OUTCOME_NAME: RegExp = new RegExp(`^(?:${OUTCOME_NAMES.join('|').replace('_', '[_ ]')})$`, 'i');
export const PREDICTION_NAME =
  /^(?:|forecasts?|predictions?|predicted|weights?|positions?|probability|prob|y_?hat|y_pred)$/i;
/** Nixtla's bounds, such as ETS-lo-80: the model, the side and the level. */
export const BAND_NAME = /^(?:(.*)-)?(lo|hi)-(\d+(?:\.\d+)?)$/;

export function targetPeriodIn(names: readonly string[]): string | undefined {
  return TARGET_PERIOD_NAMES.flatMap((form) => names.filter((name) => form.test(name)))[0];
}

const SIGNATURES: [NonNullable<Reading['layout']>, string[]][] = [
  ['nixtla', ['unique_id', 'ds']],
  ['hubverse', ['output_type', 'output_type_id']],
];

/** Notes whose layout a sheet has. Choosing or grouping its rows may later remove the columns that show it. */
export function withLayout(sheet: Sheet): Sheet {
  const [layout] = SIGNATURES.find(([, names]) => names.every((name) => sheet.names.includes(name))) ?? [];
  return layout ? { ...sheet, facts: { ...sheet.facts, layout } } : sheet;
}

/** In a known layout, whether a column says what a row is about. Nixtla's other columns are models, under any name. */
export function isKeyOf(layout: Reading['layout'], name: string): boolean {
  if (layout === 'nixtla') return name === 'unique_id' || KEY_NAMES.vintage.test(name);
  return layout === 'hubverse' && Object.values(KEY_NAMES).some((form) => form.test(name));
}
