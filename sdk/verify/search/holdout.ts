import { VerificationError } from '../../../src/errors.ts';
import { canonicalJson } from '../../../src/ledger/json.ts';
import { disclosureOf } from '../../../src/ledger/search/contribution-history.ts';
import type { Disclosure, EntryOf } from '../../../src/ledger/search/entries.ts';
import { loadFinal, testFinal } from '../../../src/ledger/search/holdout/finalists.ts';
import { heldSource } from '../../../src/ledger/search/holdout/held.ts';
import { loadChunk } from '../../../src/ledger/search/series/disclosure.ts';
import { wholeStudy } from '../../../src/stats/snooping/holdout.ts';
import { checkVariances, defineStudyAndHoldout } from '../../../src/stats/snooping/study/define.ts';
import { rowNumber, toSeries } from '../../../src/stats/snooping/study/inputs.ts';
import type { ReplayContext } from './rerun.ts';

/** Held values were shut when their entry was replayed, so they are checked once they are open. */
export async function checkHeldSeries(
  { held = [] }: Pick<Disclosure, 'held'>,
  { definition, blob }: ReplayContext,
): Promise<void> {
  const source = heldSource(definition, blob);
  for (const chunk of held) {
    for (const [k, values] of (await loadChunk(chunk, source)).entries()) {
      const names = { label: `series ${k + 1} of held blob ${chunk.sha256}`, place: rowNumber };
      checkVariances(definition, toSeries(definition.input, values, source.layout.n, names.label), names);
    }
  }
}

/** Chooses the finalists again, and tests them again. */
export async function replayHoldout(closing: EntryOf<'closing'>, context: ReplayContext): Promise<void> {
  const {
    definition,
    project: { study },
    blob,
  } = context;
  const histories = [...context.histories.values()];
  for (const history of histories) await checkHeldSeries(disclosureOf(history) ?? {}, context);
  const final = await loadFinal(definition, histories, { blob, heldBlob: blob });
  // Defining the study again checks the held columns.
  defineStudyAndHoldout({ ...wholeStudy(study, final.held), n: definition.n }, definition.holdout ?? 0);
  if (canonicalJson([testFinal(definition, study, final)]) !== canonicalJson([closing.holdout])) {
    throw new VerificationError('the held periods do not give the finalists and p-values that it records');
  }
}
