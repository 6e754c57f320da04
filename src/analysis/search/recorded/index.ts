import { z } from 'zod';
import { InputError } from '../../../errors.ts';
import { FORMATS, type Format, traitsOf } from '../../../ledger/formats.ts';
import { splitWords, WORDS } from '../../../ledger/search/test-result.ts';
import { normalUpperTail } from '../../../stats/distributions.ts';
import type { Dataset } from '../../../stats/testing/dataset.ts';
import type { Declaration } from '../../../stats/testing/declaration.ts';
import { type AnyResult, type TestName, testNamed } from '../../registry.ts';
import type { Variant } from '../reality-check/checked-table.ts';
import { reducePanel } from '../reality-check/panel.ts';
import { runDiagnosed } from '../reality-check/run.ts';
import type { Options } from '../reality-check/schemas.ts';
import { CONCLUSIONS } from './frozen/conclusions.ts';
import { releasedUnits } from './frozen/units.ts';
import { realityCheckWords } from './frozen/verdict.ts';
import { type Fields, KNOWN_TESTS, type KnownTest } from './known-tests.ts';

type Run = (test: Declaration, data: Dataset, options: Record<string, unknown>) => Record<string, unknown>;

/** Runs a test with the frozen words and units, and the Reality Check with the given arithmetic. */
function inFrozenWords(ledgerFormat: Format, variant: Variant = {}): Run {
  const { earlier } = traitsOf({ ledgerFormat });
  return (test, data, options) => {
    if (test.name === 'reality-check') {
      const found = runDiagnosed(data, options as Options, { ...variant, earlier, units: releasedUnits });
      return { ...found.result, ...realityCheckWords(found.result, found.diagnostics) };
    }
    // The release refused a panel with a short series, so its verifier could not rerun one.
    if ('input' in options && options.averageOver) reducePanel(data, { ...(options as Options), earlier });
    const run = (changes: object) => test.run(data, { ...options, ...changes }) as never;
    const result: AnyResult = run({});
    return { ...result, conclusion: CONCLUSIONS[test.name as TestName]?.(result as never, run) };
  };
}

/** A test is recorded just as its format's release ran it, so that the release can verify it. */
const FROZEN: Record<Format, { tests: Record<string, KnownTest | undefined>; run: Run } | null> = {
  1: {
    tests: KNOWN_TESTS[1],
    run: inFrozenWords(1, {
      platformLogarithms: true,
      confidenceSetFromScores: true,
      bonferroni: ({ models, spa }) => Math.min(1, models * normalUpperTail(spa?.statistic ?? 0)),
    }),
  },
  2: { tests: KNOWN_TESTS[2], run: inFrozenWords(2) },
  // It has today's tests. At its release it needs a table of them, but no copy of any words.
  3: null,
};

/** Says which format, if any, could record what this one cannot. */
function refusal(format: Format, name: string, has: (test: KnownTest) => boolean): string {
  const able = FORMATS.find((each) => {
    const known = FROZEN[each]?.tests[name];
    return !FROZEN[each] || (known && has(known));
  });
  return able
    ? `needs a project in format ${able} (ledgerFormat: ${able}) to be recorded in, and this one has format ${format}`
    : `cannot be recorded in a project of format ${format}`;
}

function knownTest(format: Format, name: string): KnownTest {
  const known = FROZEN[format]?.tests[name];
  if (known) return known;
  throw new InputError(
    `${name} ${refusal(format, name, () => true)}, whose released verifier does not know this test. It can still be run without being recorded`,
  );
}

/** These options have since taken a list, or a column's name, as well. */
const RELEASED_TYPES: Record<string, string | undefined> = { averageOver: 'string', quantile: 'number' };

function accepts({ options, implied }: KnownTest, option: string, value: unknown): boolean {
  const choices = options[option] ?? implied?.[option];
  if (!choices) return value === undefined;
  if (value !== undefined && typeof value !== (RELEASED_TYPES[option] ?? typeof value)) return false;
  return choices === true || typeof value !== typeof choices[0] || choices.some((each) => each === value);
}

/**
 * A test as a project of this format records it and reruns it. Without a format, it is today's test.
 * A default that the format lacks is not filled in, and the test must then do what the format's release did.
 */
export function testRecordedIn(format: Format | undefined, name: string): Declaration {
  return format ? recordedIn(format, testNamed(name)) : testNamed(name);
}

/** The schema of a stored result, which lacks some of the fields of a reply. */
function withOptional({ result }: Declaration, isUnstored: (key: string) => boolean): z.ZodObject {
  const unstored = Object.entries<z.ZodType>(result.shape).filter(([key]) => isUnstored(key));
  return result.extend(Object.fromEntries(unstored.map(([key, schema]) => [key, schema.optional()])));
}

export function recordedIn(format: Format, test: Declaration): Declaration {
  const frozen = FROZEN[format];
  if (!frozen) return { ...test, result: withOptional(test, (key) => WORDS.includes(key)) };
  const known = knownTest(format, test.name);
  const options = Object.entries<z.ZodType>(test.options.shape).map(([option, schema]) => {
    const hasNewDefault = schema instanceof z.ZodDefault && !accepts(known, option, schema.parse(undefined));
    const narrowed = (hasNewDefault ? z.optional(schema.unwrap()) : schema).refine(
      (value) => accepts(known, option, value),
      { error: ({ input }) => refusal(format, test.name, (other) => accepts(other, option, input)) },
    );
    return [option, narrowed];
  });

  return {
    ...test,
    options: z.strictObject(Object.fromEntries(options)),
    result: withOptional(test, (key) => key !== 'options' && !known.result[key]),
    run: (data, given) => frozen.run(test, data, given),
  };
}

function only(fields: Fields[string], value: unknown): unknown {
  if (fields === true || typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => only(fields, item));
  const kept = Object.entries(value).filter(([key]) => fields[key]);
  return Object.fromEntries(kept.map(([key, field]) => [key, only(fields[key], field)]));
}

/** What a format stores of a result. Its release's verifier would fail on any other field. */
export function storedResult(format: Format, name: string, result: AnyResult): AnyResult {
  if (!FROZEN[format]) return splitWords(result).figures as AnyResult;
  const known = knownTest(format, name);
  const options = Object.fromEntries(Object.keys(known.options).map((option) => [option, true as const]));
  return only({ ...known.result, options }, result) as AnyResult;
}

/** The test's own options, or only those that a project's format can record. */
export function recordableOptions(format: Format | undefined, name: string): string[] {
  return Object.keys((format && FROZEN[format]?.tests[name]?.options) || testNamed(name).options.shape);
}
