import { InputError } from '../errors.ts';
import type { Input, Measure } from '../stats/snooping/study/inputs.ts';

/** The versions of the stored format. Every later release must still read them all. */
export const FORMATS = [1, 2] as const;
export type Format = (typeof FORMATS)[number];

/** Refuses what a later version wrote. A format that is missing or malformed is left for a schema to refuse. */
export function requireKnownFormat(format: unknown, what: string): void {
  if (typeof format === 'number' && format > FORMATS[FORMATS.length - 1]) {
    throw new InputError(
      `${what} has format ${format}, which needs a newer reality-ledger: upgrade to read this`,
    );
  }
}

/** A definition in format 1 does not state its format. */
export function formatOf({ ledgerFormat = 1 }: { ledgerFormat?: Format }): Format {
  return ledgerFormat;
}

export const FORMAT_1_INPUTS = ['performance', 'loss', 'forecast', 'position'] as const;
export const FORMAT_1_MEASURES = ['mean', 'sharpe', 'mse', 'mae', 'direction'] as const;
const FORMAT_2_SETTINGS = ['calibrated', 'cost', 'riskFree', 'quantile', 'holdout', 'finalists'] as const;

type Settings = { input: Input; measures?: readonly Measure[] } & Partial<
  Record<(typeof FORMAT_2_SETTINGS)[number], unknown>
>;

/** The first of a project's settings that format 1 lacks. */
export function firstNewSetting(settings: Settings): string | undefined {
  const isNew = (value: string, old: readonly string[]) => !old.includes(value);
  const measure = settings.measures?.find((each) => isNew(each, FORMAT_1_MEASURES));
  if (isNew(settings.input, FORMAT_1_INPUTS)) return `input ${settings.input}`;
  return measure ? `measure ${measure}` : FORMAT_2_SETTINGS.find((name) => settings[name] !== undefined);
}

/** A format 1 log holds only what the first release can verify. */
export function notInFormat1(what: string): InputError {
  return new InputError(`${what}: needs a project in format 2 (ledgerFormat: 2), and this one has format 1`);
}

/** Scores and bytes of one format mean something else in another. */
export function requireSameFormat(
  project: { ledgerFormat?: Format },
  sent: { ledgerFormat?: Format },
  what: string,
): void {
  const [ours, theirs] = [formatOf(project), formatOf(sent)];
  if (ours === theirs) return;
  const advice = theirs < ours ? '; if an older reality-ledger made it, upgrade and make it again' : '';
  throw new InputError(
    `ledgerFormat: ${what} has format ${theirs}, and the project has format ${ours}${advice}`,
  );
}
