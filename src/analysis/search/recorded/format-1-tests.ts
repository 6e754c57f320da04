import { z } from 'zod';
import { InputError } from '../../../errors.ts';
import { normalUpperTail } from '../../../stats/distributions.ts';
import type { Declaration } from '../../../stats/testing/declaration.ts';
import { realityCheck } from '../reality-check/index.ts';
import { run } from '../reality-check/run.ts';
import type { Options } from '../reality-check/schemas.ts';

// A test that is recorded in format 1 runs just as the first release ran it, so that the release can verify it.

const ONLY_IN_FORMAT_2 =
  'needs a project in format 2 (ledgerFormat: 2) to be recorded in, and this one has format 1';

/** The tests that the first release's verifier can rerun. */
export const FORMAT_1_TESTS: readonly string[] = [
  'reality-check',
  'block-length',
  'diebold-mariano',
  'clark-west',
  'nested-accuracy',
  'split-mining',
  'performance-fee',
  'forecast-break',
];

export function notRecordedInFormat1(name: string): InputError {
  return new InputError(
    `${name} ${ONLY_IN_FORMAT_2}, whose released verifier does not know this test. It can still be run without being recorded`,
  );
}

function releasedOptions({ options, sinceFormat1 = {} }: Declaration): z.ZodObject {
  const narrowed = Object.entries(sinceFormat1).map(([option, values]) => {
    const schema: z.ZodType = options.shape[option];
    // A default that is new is not filled in.
    const given =
      schema instanceof z.ZodDefault && !values.includes(schema.parse(undefined))
        ? z.optional(schema.unwrap())
        : schema;
    return [option, given.refine((value) => value === undefined || values.includes(value), ONLY_IN_FORMAT_2)];
  });
  return z.strictObject({ ...options.shape, ...Object.fromEntries(narrowed) });
}

const uncalibrated = (options: object) => ({ ...options, calibrated: false }) as Options;

/** With the first release's Bonferroni bound and confidence set. */
const releasedRealityCheck: Pick<Declaration, 'cost' | 'run'> = {
  cost: (data, options) => realityCheck.cost(data, uncalibrated(options)),
  run(data, given) {
    const {
      verdict: _verdict,
      magnitude: _magnitude,
      ...result
    } = run(data, uncalibrated(given), { format1: true });
    const { calibrated: _, ...options } = result.options;
    return {
      ...result,
      options,
      bonferroni: Math.min(1, result.models * normalUpperTail(result.spa?.statistic ?? 0)),
    };
  },
};

export function inFormat1(test: Declaration): Declaration {
  return {
    ...test,
    options: releasedOptions(test),
    ...(test.name === realityCheck.name && releasedRealityCheck),
  };
}
