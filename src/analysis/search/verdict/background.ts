import type { BlobSource } from '../../../ledger/blob.ts';
import { disclosureOf } from '../../../ledger/search/contribution-history.ts';
import type { Definition } from '../../../ledger/search/definition.ts';
import type { LedgerState } from '../../../ledger/search/entries.ts';
import type { EarlierEntries } from '../../../ledger/search/fold.ts';
import { wholeSeriesReader } from '../../../ledger/search/holdout/finalists.ts';
import { loadHeldColumns } from '../../../ledger/search/holdout/held.ts';
import { loadProjectData } from '../../../ledger/search/project-data.ts';
import { ruinTest } from '../../../stats/snooping/holdout.ts';
import { isZeroUnderRate } from '../../../stats/snooping/study/define.ts';
import { INPUT_TRAITS, type Study } from '../../../stats/snooping/study/inputs.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import { MEASURES } from '../../../stats/snooping/study/measures.ts';
import { frequencyOver, type Units, unitsOf } from '../units.ts';

/** What a verdict needs to know of the data. None of it is in the state. */
export interface Background {
  units: Units;
  /** Whether the values are returns, which can crash. */
  earnsReturns: boolean;
  periodsPerYear?: number;
  /** What the models are set against. */
  rival: string;
  /** Whether Sharpe ratios are set against earning nothing while cash earns a rate that varies. */
  zeroUnderRate?: boolean;
  /** The finalists that were ruined, in a format that tests them all the same. */
  ruinedButTested?: string[];
}

/** Names a benchmark of zero for what it is, since any rising market beats it. */
export function rivalIn(
  { input, benchmark, riskFree }: Pick<Study, 'input' | 'benchmark' | 'riskFree'>,
  measure: Measure,
): string {
  if (input !== 'performance') return 'the benchmark';
  if (benchmark.every((x) => x === 0)) {
    // Under a fixed rate, earning nothing has no spread. Its ratio then counts as 0, which is that of cash.
    const isFixedRate = riskFree?.every((rate) => rate !== 0 && rate === riskFree[0]);
    return isFixedRate && MEASURES[measure].kind === 'ratio' ? 'the risk-free rate' : 'zero';
  }
  return benchmark.every((x, t) => x === riskFree?.[t]) ? 'the risk-free rate' : 'the benchmark';
}

export function backgroundOf(sample: Parameters<typeof unitsOf>[0]): Background {
  const { study, measure, periods, input = study.input } = sample;
  return {
    units: unitsOf(sample),
    earnsReturns: Boolean(INPUT_TRAITS[input].earnsReturns),
    periodsPerYear: frequencyOver(periods, 0, study.benchmark.length),
    rival: rivalIn({ ...study, input }, measure),
    zeroUnderRate: isZeroUnderRate({ ...study, measures: [measure] }),
  };
}

interface Stored extends Pick<EarlierEntries, 'blob' | 'history'> {
  state: Pick<LedgerState, 'holdout'>;
  /** Give it only for a state that has opened the holdout. */
  heldBlob?: BlobSource;
}

export async function loadBackground(
  definition: Definition,
  measure: Measure,
  { state, blob, heldBlob, history }: Stored,
): Promise<Background> {
  const data = await loadProjectData(definition, blob);
  const held = heldBlob && (await loadHeldColumns(definition, heldBlob));
  const { panel } = definition;
  const background = backgroundOf({ ...data, measure: panel?.measure ?? measure, input: panel?.input, held });
  const { study } = data;
  if (!heldBlob || !held || !study.earlier?.ruinedFinalists || INPUT_TRAITS[study.input].target !== 'returns')
    return background;

  const [readWhole, isRuined] = [
    wholeSeriesReader(definition, { blob, heldBlob }),
    ruinTest({ study, held }),
  ];
  const ruinedButTested: string[] = [];
  for (const { entry, model, name } of state.holdout?.measures[measure]?.counted ?? []) {
    const disclosure = disclosureOf(await history(entry));
    if (disclosure && isRuined(await readWhole(disclosure, model))) ruinedButTested.push(name);
  }
  return { ...background, ruinedButTested };
}
