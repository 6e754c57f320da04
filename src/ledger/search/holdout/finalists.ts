import { type FinalistResult, joinSeries, testFinalists } from '../../../stats/snooping/holdout.ts';
import { topDistinct } from '../../../stats/snooping/outline.ts';
import type { HeldColumns } from '../../../stats/snooping/study/define.ts';
import type { Series, Study } from '../../../stats/snooping/study/inputs.ts';
import type { Measure } from '../../../stats/snooping/study/measures.ts';
import type { BlobSource } from '../../blob.ts';
import { type ContributionHistory, disclosureOf } from '../contribution-history.ts';
import { type Definition, searchPart } from '../definition.ts';
import type { Disclosure, Finalist, HoldoutResult } from '../entries.ts';
import { seriesOf } from '../series/batch.ts';
import { type Label, loadLabels, loadSeries } from '../series/disclosure.ts';
import { heldResampling, heldSource, loadHeldColumns } from './held.ts';

// The closing of a project with a holdout, as the server makes it and the verifier makes it again.

/** A model that stands for its team, before it is tested. */
type Candidate = Omit<Finalist, keyof FinalistResult> & { series: Series };
type Choice = Pick<Finalist, 'entry' | 'model' | 'team'> & {
  value: number;
  omega?: number;
  disclosure: Disclosure;
};

/** All that the test of the holdout needs of the log. It is plain data, so that a worker can take it. */
export interface Final {
  held: HeldColumns;
  sealed: number;
  /** For each measure, in the project's order. */
  candidates: { counted: Candidate[]; includingWithdrawn?: Candidate[] }[];
}

/** Each team's best by v, less repeats, in order of submission, which also breaks ties. A revealed model keeps its contribution's place. */
function choose(histories: readonly ContributionHistory[], measure: Measure, perTeam: number): Choice[] {
  const byTeam = new Map<string, Choice[]>();
  for (const {
    contribution: { index: entry, team, disclosed },
    reveal,
  } of histories) {
    const disclosure = reveal?.disclosed ?? disclosed;
    const own =
      disclosure?.leaders?.[measure]?.map((leader) => ({ ...leader, entry, team, disclosure })) ?? [];
    byTeam.set(team, topDistinct([...(byTeam.get(team) ?? []), ...own], perTeam));
  }
  return [...byTeam.values()].flat().sort((a, b) => a.entry - b.entry || a.model - b.model);
}

/** Who would stand for each team among these contributions. It reads names, but no series and no held value. */
export async function chooseFinalists(
  { finalists = 0 }: Definition,
  among: readonly ContributionHistory[],
  measure: Measure,
  blob: BlobSource,
): Promise<(Choice & { name: string })[]> {
  const named: (Choice & { name: string })[] = [];
  let labels: Label[] = [];
  for (const choice of choose(among, measure, finalists)) {
    if (named.at(-1)?.entry !== choice.entry) labels = await loadLabels(choice.disclosure, blob);
    named.push({ ...choice, name: labels[choice.model].name });
  }
  return named;
}

/** Finalists often share a blob, which is large. */
function rememberingLast(source: BlobSource): BlobSource {
  let last: { digest: string; bytes: Promise<Uint8Array> } | undefined;
  return (digest) => {
    if (last?.digest !== digest) last = { digest, bytes: source(digest) };
    return last.bytes;
  };
}

export type HeldSources = Record<'blob' | 'heldBlob', BlobSource>;

/** Returns a reader of disclosed models over their search and held periods together. */
export function wholeSeriesReader(
  definition: Definition,
  { blob, heldBlob }: HeldSources,
): (disclosure: Disclosure, model: number) => Promise<Series> {
  const search = { layout: searchPart(definition), blob: rememberingLast(blob) };
  const held = heldSource(definition, rememberingLast(heldBlob));
  return async (disclosure, model) =>
    joinSeries(
      await loadSeries(disclosure.series, model, search),
      await loadSeries(disclosure.held ?? [], model, held),
    );
}

/** Reads the finalists' series, and no others. */
export async function loadFinal(
  definition: Definition,
  histories: readonly ContributionHistory[],
  { blob, heldBlob }: HeldSources,
): Promise<Final> {
  const readWhole = wholeSeriesReader(definition, { blob, heldBlob });
  const loaded = new Map<string, Series>();
  async function candidatesAmong(
    among: readonly ContributionHistory[],
    measure: Measure,
  ): Promise<Candidate[]> {
    const candidates: Candidate[] = [];
    const chosen = await chooseFinalists(definition, among, measure, blob);
    for (const { disclosure, value, omega: _, ...which } of chosen) {
      const { entry, model } = which;
      const series = loaded.get(`${entry}/${model}`) ?? (await readWhole(disclosure, model));
      loaded.set(`${entry}/${model}`, series);
      candidates.push({ ...which, series, searchValue: value });
    }
    return candidates;
  }

  const counted = histories.filter(({ withdrawal }) => !withdrawal);
  const candidates: Final['candidates'] = [];
  for (const measure of definition.measures) {
    candidates.push({
      counted: await candidatesAmong(counted, measure),
      includingWithdrawn:
        counted.length < histories.length ? await candidatesAmong(histories, measure) : undefined,
    });
  }
  const sealed = counted.filter((history) => !disclosureOf(history)).length;
  return { held: await loadHeldColumns(definition, heldBlob), sealed, candidates };
}

export function testFinal(
  definition: Definition,
  study: Study,
  { held, sealed, candidates }: Final,
): HoldoutResult {
  const holdout = { study, held, ...heldResampling(definition) };
  const measures = definition.measures.map((measure, m) => {
    const test = (among: Candidate[]): Finalist[] => {
      const results = among.length ? testFinalists(holdout, measure, seriesOf(among)) : [];
      return among.map(({ series: _, ...candidate }, k) => ({ ...candidate, ...results[k] }));
    };
    const { counted, includingWithdrawn } = candidates[m];
    return [
      measure,
      { counted: test(counted), includingWithdrawn: includingWithdrawn && test(includingWithdrawn) },
    ];
  });
  return { sealed, measures: Object.fromEntries(measures) };
}
