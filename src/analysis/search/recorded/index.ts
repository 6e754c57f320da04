import { z } from 'zod';
import { InputError } from '../../../errors.ts';
import { FORMATS, type Format } from '../../../ledger/formats.ts';
import { normalUpperTail } from '../../../stats/distributions.ts';
import type { Dataset } from '../../../stats/testing/dataset.ts';
import type { Declaration } from '../../../stats/testing/declaration.ts';
import { type AnyResult, type TestName, testNamed } from '../../registry.ts';
import type { Variant } from '../reality-check/checked-table.ts';
import { runDiagnosed } from '../reality-check/run.ts';
import type { Options } from '../reality-check/schemas.ts';
import { CONCLUSIONS } from './frozen/conclusions.ts';
import { releasedUnits } from './frozen/units.ts';
import { realityCheckWords } from './frozen/verdict.ts';
import { type Fields, KNOWN_TESTS, type KnownTest } from './known-tests.ts';

type Run = (test: Declaration, data: Dataset, options: Record<string, unknown>) => Record<string, unknown>;

/** Runs a test with the frozen words and units, and the Reality Check with the given arithmetic. */
function inFrozenWords(variant: Variant): Run {
  return (test, data, options) => {
    if (test.name === 'reality-check') {
      const found = runDiagnosed(data, options as Options, { ...variant, units: releasedUnits });
      return { ...found.result, ...realityCheckWords(found.result, found.diagnostics) };
    }
    const run = (changes: object) => test.run(data, { ...options, ...changes }) as never;
    const result: AnyResult = run({});
    return { ...result, conclusion: CONCLUSIONS[test.name as TestName]?.(result as never, run) };
  };
}

/** A test is recorded just as its format's release ran it, so that the release can verify it. */
const RECORDING: Record<Format, { tests: Record<string, KnownTest | undefined>; run: Run }> = {
  1: {
    tests: KNOWN_TESTS[1],
    run: inFrozenWords({
      platformLogarithms: true,
      confidenceSetFromScores: true,
      bonferroni: ({ models, spa }) => Math.min(1, models * normalUpperTail(spa?.statistic ?? 0)),
    }),
  },
  2: { tests: KNOWN_TESTS[2], run: inFrozenWords({}) },
};

/** Says which format, if any, could record what this one cannot. */
function refusal(format: Format, name: string, has: (test: KnownTest) => boolean): string {
  const able = FORMATS.find((each) => {
    const known = RECORDING[each].tests[name];
    return known && has(known);
  });
  return able
    ? `needs a project in format ${able} (ledgerFormat: ${able}) to be recorded in, and this one has format ${format}`
    : `cannot be recorded in a project of format ${format}`;
}

function knownTest(format: Format, name: string): KnownTest {
  const known = RECORDING[format].tests[name];
  if (known) return known;
  throw new InputError(
    `${name} ${refusal(format, name, () => true)}, whose released verifier does not know this test. It can still be run without being recorded`,
  );
}

function accepts({ options, implied }: KnownTest, option: string, value: unknown): boolean {
  const choices = options[option] ?? implied?.[option];
  if (!choices) return value === undefined;
  return choices === true || typeof value !== typeof choices[0] || choices.some((each) => each === value);
}

/**
 * A test as a project of this format records it and reruns it. Without a format, it is today's test.
 * A default that the format lacks is not filled in, and the test must then do what the format's release did.
 */
export function testRecordedIn(format: Format | undefined, name: string): Declaration {
  return format ? recordedIn(format, testNamed(name)) : testNamed(name);
}

export function recordedIn(format: Format, test: Declaration): Declaration {
  const known = knownTest(format, test.name);
  const options = Object.entries<z.ZodType>(test.options.shape).map(([option, schema]) => {
    const hasNewDefault = schema instanceof z.ZodDefault && !accepts(known, option, schema.parse(undefined));
    const narrowed = (hasNewDefault ? z.optional(schema.unwrap()) : schema).refine(
      (value) => accepts(known, option, value),
      { error: ({ input }) => refusal(format, test.name, (other) => accepts(other, option, input)) },
    );
    return [option, narrowed];
  });
  const unstored = Object.entries<z.ZodType>(test.result.shape).filter(
    ([key]) => key !== 'options' && !known.result[key],
  );
  return {
    ...test,
    options: z.strictObject(Object.fromEntries(options)),
    result: test.result.extend(Object.fromEntries(unstored.map(([key, schema]) => [key, schema.optional()]))),
    run: (data, given) => RECORDING[format].run(test, data, given),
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
  const known = knownTest(format, name);
  const options = Object.fromEntries(Object.keys(known.options).map((option) => [option, true as const]));
  return only({ ...known.result, options }, result) as AnyResult;
}
