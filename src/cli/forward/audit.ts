import { z } from 'zod';
import type { LedgerClient } from '../../../sdk/client.ts';
import type { Audit } from '../../../sdk/verify/export.ts';
import { comparisonSchema, type OutcomeComparison } from '../../../sdk/verify/forward/compare-outcomes.ts';
import type { ForwardOptions } from '../../../sdk/verify/forward/replay.ts';
import { type ForwardDetails, POINTS } from '../../analysis/forward/details.ts';
import { InputError } from '../../errors.ts';
import { count, quantity, quote, quoteSome } from '../../wording.ts';
import { readInput } from '../files.ts';
import { type Flags, flagsAmong, parseFlags } from '../flags.ts';
import { warningLines } from '../output.ts';
import { stateLines } from './state-text.ts';

export const VERIFY_FLAGS = z.object({
  outcomes: z
    .string()
    .optional()
    .describe(
      'For a forward test: your own data, with which the posted outcomes must agree. The flags below say how to read it',
    ),
  ...comparisonSchema.shape,
});

export async function verifyOptions(flags: Flags): Promise<ForwardOptions> {
  const { outcomes, ...options } = parseFlags(VERIFY_FLAGS, flags);
  if (outcomes !== undefined)
    return { outcomes: { ...options, file: await readInput(outcomes), fileName: outcomes } };
  const [stray] = flagsAmong(comparisonSchema, flags);
  if (stray) throw new InputError(`${stray} goes with --outcomes FILE`);
  return {};
}

function comparisonLines(comparison?: OutcomeComparison): string[] {
  if (!comparison) return ['The outcomes were not compared with their source. --outcomes FILE does that.'];
  const { covered, notCovered, largestDifference, notices } = comparison;
  const within = largestDifference > 0 ? `, to within ${quantity(largestDifference)}` : '';
  return [
    `The posted outcomes agree with your file in ${count(covered)} of ${count(covered + notCovered.length, 'scored round')}${within}.`,
    ...(notCovered.length > 0
      ? [`Warning: Your file lacks values for ${quoteSome(notCovered, 5)}, which rest on the owner's word.`]
      : []),
    ...warningLines(notices),
  ];
}

export function checkedLines(audit: Audit<'forward'>, keyLine: string): string[] {
  const { state, predictions, unopened, corrections, outcomes } = audit;
  return [
    `Checked the signature, the tree, every digest and every deadline; opened ${count(predictions, 'prediction')} and scored ${count(state.rounds.scored, 'round')} again.`,
    ...(unopened
      ? [
          `The export has only the digests of ${count(unopened, 'prediction')}, for rounds that were not scored.`,
        ]
      : []),
    ...corrections.map(
      ({ entry, periods, reason }) => `Entry ${entry} corrected ${quoteSome(periods, 5)}: ${quote(reason)}`,
    ),
    ...comparisonLines(outcomes),
    keyLine,
    ...(audit.witnessed
      ? []
      : [
          "The times of the entries rest on the server's word. --witness KEY checks them against a witness's.",
        ]),
  ];
}

export function auditLines({ state }: Audit<'forward'>, checked: string[]): string[] {
  return [...stateLines(state), '', ...checked];
}

export async function fetchDetails(
  client: LedgerClient,
  { slug, size }: { slug: string; size: number },
): Promise<ForwardDetails> {
  const test = client.forward(slug);
  return { state: await test.state({ size }), course: await test.course({ size, points: POINTS }) };
}
