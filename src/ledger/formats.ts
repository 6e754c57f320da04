import { z } from 'zod';
import { InputError } from '../errors.ts';
import type { EarlierRules } from '../stats/snooping/study/inputs.ts';

/** The versions of the stored format, oldest first. Every later release must still read them all. */
export const FORMATS = [1, 2, 3] as const;
export type Format = (typeof FORMATS)[number];
export const LATEST_FORMAT: Format = FORMATS[FORMATS.length - 1];

/** The OpenAPI library prints only the first value of a literal, unless it is told them all. */
export const ledgerFormatSchema = z.literal(FORMATS).meta({ enum: [...FORMATS] });

interface FormatTraits {
  /** The inputs, measures and fields that its entries may have, among those that some format lacks. */
  has: readonly string[];
  /** The fields among those that its entries must have. */
  requires: readonly string[];
  bitsPerPosition: 2 | 8;
  earlier: EarlierRules;
  /** Whether a verifier only reports a time that goes back, or a reworded conclusion, instead of refusing it. */
  toleratesIrregularities: boolean;
}

const IN_EVERY_FORMAT = [
  ...['performance', 'loss', 'forecast', 'position'].map((input) => `input ${input}`),
  ...['mean', 'sharpe', 'mse', 'mae', 'direction'].map((measure) => `measure ${measure}`),
];
const SINCE_FORMAT_2 = [
  ...['input weight', 'measure qlike', 'measure pinball'],
  ...['ledgerFormat', 'calibrated', 'cost', 'riskFree', 'quantile', 'params', 'search'],
  ...['holdout', 'finalists', 'held', 'leaders'],
];

const BEFORE_FORMAT_3 = {
  sharpeByInfluence: true,
  repeatedFinalists: true,
  ruinedFinalists: true,
  zeroUnderRate: true,
  longSeriesOnly: true,
  seriesInFileOrder: true,
};

/** What each format has. Other code asks this table, and never compares the numbers of formats. */
const TRAITS: Record<Format, FormatTraits> = {
  1: {
    has: [...IN_EVERY_FORMAT, 'logLong', 'logShort', 'conclusion'],
    requires: ['conclusion'],
    bitsPerPosition: 8,
    earlier: BEFORE_FORMAT_3,
    toleratesIrregularities: true,
  },
  2: {
    has: [...IN_EVERY_FORMAT, ...SINCE_FORMAT_2, 'conclusion'],
    requires: ['ledgerFormat', 'calibrated', 'conclusion'],
    bitsPerPosition: 2,
    earlier: BEFORE_FORMAT_3,
    toleratesIrregularities: false,
  },
  3: {
    has: [
      ...IN_EVERY_FORMAT,
      ...SINCE_FORMAT_2,
      'kind',
      'headline',
      'headlineTest',
      'spaBest',
      'panel',
      'visibility in share files',
    ],
    requires: ['ledgerFormat', 'calibrated', 'kind'],
    bitsPerPosition: 2,
    earlier: {},
    toleratesIrregularities: false,
  },
};

/** A definition, a batch, a sealed summary or a share file. Those of the first format do not state it. */
export interface Versioned {
  ledgerFormat?: Format;
}

export function formatOf({ ledgerFormat = FORMATS[0] }: Versioned): Format {
  return ledgerFormat;
}

export function traitsOf(versioned: Versioned): FormatTraits {
  return TRAITS[formatOf(versioned)];
}

export function has(versioned: Versioned, feature: string): boolean {
  return traitsOf(versioned).has.includes(feature);
}

/** The format as a file or a definition states it. */
export function statedFormat(versioned: Versioned): Format | undefined {
  return has(versioned, 'ledgerFormat') ? formatOf(versioned) : undefined;
}

/** The oldest format that has all of these. */
export function firstFormatWith(...features: string[]): Format | undefined {
  return FORMATS.find((format) => features.every((feature) => TRAITS[format].has.includes(feature)));
}

/** What some settings ask of a format: their input, their measures, and each field that some format lacks. */
export function featuresOf(settings: { input: string; measures?: readonly string[] }): string[] {
  const { input, measures = [] } = settings;
  const fields = Object.entries(settings).filter(
    ([name, value]) => value !== undefined && firstFormatWith(name),
  );
  return [
    `input ${input}`,
    ...measures.map((measure) => `measure ${measure}`),
    ...fields.map(([name]) => name),
  ];
}

function whyRefused(versioned: Versioned, feature: string): string {
  const needed = firstFormatWith(feature);
  return `needs a project in format ${needed} (ledgerFormat: ${needed}), and this one has format ${formatOf(versioned)}`;
}

/** A log holds only what the release that froze its format can verify. `what` names the feature in the message. */
export function requireFeature(versioned: Versioned, feature: string, what: string = feature): void {
  if (!has(versioned, feature)) throw new InputError(`${what}: ${whyRefused(versioned, feature)}`);
}

/** An object's schema in one format: it refuses the fields that the format lacks, and needs those that it requires. */
export function inFormat<Schema extends z.ZodObject>(ledgerFormat: Format, schema: Schema): Schema {
  const { has, requires } = TRAITS[ledgerFormat];
  const fields = Object.entries(schema.shape).map(([name, field]) => {
    if (requires.includes(name)) return [name, field.nonoptional('is missing')];
    const isLacking = !has.includes(name) && firstFormatWith(name);
    return [name, isLacking ? z.never(whyRefused({ ledgerFormat }, name)).optional() : field];
  });
  return z.strictObject(Object.fromEntries(fields)) as unknown as Schema;
}

/** Refuses what a later version wrote. A format that is missing or malformed is left for a schema to refuse. */
export function requireKnownFormat(format: unknown, what: string): void {
  if (typeof format === 'number' && format > LATEST_FORMAT) {
    throw new InputError(
      `${what} has format ${format}, which needs a newer reality-ledger: upgrade to read this`,
    );
  }
}

/** Scores and bytes of one format mean something else in another. */
export function requireSameFormat(project: Versioned, sent: Versioned, what: string): void {
  const [ours, theirs] = [formatOf(project), formatOf(sent)];
  if (ours === theirs) return;
  const advice = theirs < ours ? '; if an older reality-ledger made it, upgrade and make it again' : '';
  throw new InputError(
    `ledgerFormat: ${what} has format ${theirs}, and the project has format ${ours}${advice}`,
  );
}
