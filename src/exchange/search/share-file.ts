import { z } from 'zod';
import { visibilitySchema } from '../../api/projects.ts';
import { projectRequestSchema } from '../../api/search/projects.ts';
import { sentSummarySchema } from '../../api/search/sealed.ts';
import { InputError } from '../../errors.ts';
import { digestSchema } from '../../ledger/blob.ts';
import { countSchema } from '../../ledger/entry.ts';
import { formatOf, has, requireFeature, requireKnownFormat, statedFormat } from '../../ledger/formats.ts';
import { conform } from '../../ledger/json.ts';
import { adaptivitySchema } from '../../ledger/search/entries.ts';
import { measureSchema } from '../../ledger/settings.ts';
import { proseSchema } from '../../ledger/text.ts';
import { MEASURES } from '../../stats/snooping/study/measures.ts';

const { seed, q, B, rng } = projectRequestSchema.shape;

/** Appendix A of Sullivan, Timmermann and White, with the results and data that a search needs to go on. */
const shareSchema = z.strictObject({
  ...projectRequestSchema.omit({
    kind: true,
    slug: true,
    visibility: true,
    allowSealed: true,
    measures: true,
    holdout: true,
    finalists: true,
  }).shape,
  // No defaults here: maxima mean nothing beside resamples other than their own.
  seed: seed.unwrap(),
  q: q.unwrap(),
  B: B.unwrap(),
  rng: rng.unwrap(),
  resamples: digestSchema.optional(),
  visibility: visibilitySchema.optional(),
  contributionDate: proseSchema.optional(),
  contributors: proseSchema.optional(),
  source: proseSchema.optional(),
  checkpoint: proseSchema.optional(),
  search: adaptivitySchema.optional(),
  /** Says, for its reader, that the source has more periods than the file. */
  held: proseSchema.optional(),
  withdrawn: countSchema.max(1e9).default(0),
  results: z.array(sentSummarySchema.extend({ measure: measureSchema })).min(1),
});
export type Share = z.infer<typeof shareSchema>;
type Result = Share['results'][number];

/** A line's label, its field, and whether its value is JSON rather than text. */
type Line = [label: string, field: string, json?: true];

const RECORD: Line[] = [
  ['Project Name', 'title'],
  ['Project Description', 'description'],
  ['Project Initiation Date', 'initiationDate'],
  ['Project Initiators', 'initiators'],
  ['Project Initiator Contact Info', 'contact'],
  ['Data Set Name', 'dataSetName'],
  ['Data Set Description', 'dataSetDescription'],
  ['Test Period Start Observation Index', 'R', true],
  ['Test Period Start Date/ID', 'startDate'],
  ['Test Period End Observation Index', 'T', true],
  ['Test Period End Date/ID', 'endDate'],
  ['Benchmark Model Name', 'benchmarkName'],
  ['Benchmark Model Specification', 'benchmarkSpecification'],
  ['Benchmark Model Estimation Method', 'benchmarkEstimationMethod'],
  ['Random Number Generator', 'rng'],
  ['Random Number Generator Seed', 'seed', true],
  ['Number of Resamples', 'B', true],
  ['Smoothing Parameter', 'q', true],
  ['Resamples SHA-256', 'resamples'],
  // Later formats have their own label for the input, so that the first release misses a line and refuses the file.
  ['Input', 'input'],
  ['Ledger Format', 'ledgerFormat', true],
  ['Series Input', 'seriesInput'],
  ['Calibrated', 'calibrated', true],
  ['Visibility', 'visibility'],
  ['Headline', 'headline'],
  ['Trading Cost', 'cost', true],
  ['Quantile', 'quantile', true],
  ['Panel', 'panel', true],
  ['Project Contribution Date', 'contributionDate'],
  ['Project Contributors', 'contributors'],
  ['Results of Last Contribution', 'source'],
  ['Checkpoint', 'checkpoint'],
  ['Search', 'search'],
  ['Holdout', 'held'],
  ['Withdrawn Models', 'withdrawn', true],
];
const STATES_VISIBILITY = 'visibility in share files';
const COUNT = 'Number of Performance Measures';
const RESULT: Line[] = [
  ['Name', 'measure'],
  ['Definition', 'definition'],
  ['Models', 'models', true],
  ['Models Without Variation', 'flat', true],
  ['V', 'V', true],
  ['Best Model Exceedances', 'exceedances', true],
  ['Maxima', 'maxima', true],
  ['SPA Statistic', 'statistic', true],
  ['SPA Lower', 'lower', true],
  ['SPA Consistent', 'consistent', true],
  ['SPA Upper', 'upper', true],
];
const DATA: Line[] = [
  ['Periods', 'periods', true],
  ['Benchmark Series', 'benchmark', true],
  ['Target Series', 'target', true],
  ['Risk-Free Series', 'riskFree', true],
];
/** Lines of Appendix A that carry nothing to keep. */
const PASSED_OVER = ['Bootstrap Reality Check Parameters', 'Project Contributor Contact Info'];

const resultLines = (k: number): Line[] =>
  RESULT.map(([label, ...rest]) => [`Performance Measure #${k + 1} ${label}`, ...rest]);

function write(lines: Line[], values: object): string[] {
  return lines.flatMap(([label, field, json]) => {
    const value = (values as Record<string, unknown>)[field];
    if (value === undefined || value === null) return [];
    const plain = !json && /^[^"\s]([^\n\r]*\S)?$/.test(value as string);
    return [`${label}: ${plain ? value : JSON.stringify(value)}`];
  });
}

export function formatShare(share: Share): string {
  const results = share.results.flatMap((result, k) =>
    write(resultLines(k), {
      ...result,
      ...result.spa,
      ...result.best,
      definition: MEASURES[result.measure].definition,
    }),
  );
  const own = statedFormat(share)
    ? { input: undefined, seriesInput: share.input }
    : { ledgerFormat: undefined, calibrated: undefined };
  const visibility = has(share, STATES_VISIBILITY) ? share.visibility : undefined;
  return `${[...write(RECORD, { ...share, ...own, visibility }), `${COUNT}: ${share.results.length}`, ...results, ...write(DATA, share)].join('\n')}\n`;
}

type Found = Map<string, { text: string; line: number }>;

function findLines(text: string): Found {
  const found: Found = new Map();
  for (const [k, line] of text.split(/\r\n|\r|\n/).entries()) {
    if (line.trim() === '') continue;
    const colon = line.indexOf(':');
    const label = line.slice(0, colon).trim();
    if (colon < 0) throw new InputError(`line ${k + 1} of the share file is not "Label: value"`);
    if (found.has(label))
      throw new InputError(`line ${k + 1} of the share file repeats "${label.slice(0, 80)}"`);
    if (!PASSED_OVER.includes(label)) found.set(label, { text: line.slice(colon + 1).trim(), line: k + 1 });
  }
  return found;
}

/** Takes these lines out of what was found. */
function take(found: Found, lines: Line[]): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const [label, field, json] of lines) {
    const { text, line } = found.get(label) ?? {};
    found.delete(label);
    if (!text) continue;
    try {
      values[field] = json || text.startsWith('"') ? JSON.parse(text) : text;
    } catch {
      throw new InputError(
        `line ${line} of the share file: "${label}" must be a number, a quoted text or a [list]`,
      );
    }
  }
  return values;
}

function takeResult(found: Found, k: number): Partial<Record<keyof Result, unknown>> {
  const {
    measure,
    definition: _,
    models,
    flat,
    V,
    maxima,
    exceedances = null,
    ...spa
  } = take(found, resultLines(k));
  return {
    measure,
    models,
    flat,
    V,
    maxima,
    spa: Object.keys(spa).length ? spa : null,
    best: { exceedances },
  };
}

export function parseShare(bytes: Uint8Array): Share {
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError('the share file is not UTF-8 text');
  }
  const found = findLines(text);
  const { count, seriesInput, ...fields } = take(found, [...RECORD, ...DATA, [COUNT, 'count', true]]);
  requireKnownFormat(fields.ledgerFormat, 'the share file');
  const stated = conform(projectRequestSchema.pick({ ledgerFormat: true }).strip(), fields, 'the share file');
  fields.ledgerFormat = formatOf(stated);
  if (statedFormat(stated)) {
    fields.input = seriesInput;
    // No default, since calibrated maxima and the paper's look alike.
    conform(z.boolean(), fields.calibrated, 'the share file: Calibrated');
  }
  // No default, so that a file that has lost the line cannot make a private search public.
  if (has(stated, STATES_VISIBILITY))
    conform(visibilitySchema, fields.visibility, 'the share file: Visibility');
  else if (fields.visibility) requireFeature(stated, STATES_VISIBILITY, 'the share file: Visibility');
  const results = Array.from({ length: conform(z.int().min(1).max(5), count, COUNT) }, (_, k) =>
    takeResult(found, k),
  );
  for (const [label, { line }] of found)
    throw new InputError(`line ${line} of the share file has the unknown label "${label.slice(0, 80)}"`);
  // The paper writes "RAN2 published in Numerical Recipes in Fortran".
  if (typeof fields.rng === 'string' && /^ran2\b/i.test(fields.rng)) fields.rng = 'ran2';
  return conform(shareSchema, { ...fields, results }, 'the share file');
}
