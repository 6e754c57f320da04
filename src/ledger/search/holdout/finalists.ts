import { joinSeries, testFinalists } from '../../../stats/snooping/holdout.ts';
import { top } from '../../../stats/snooping/outline.ts';
import { calibrationFactor } from '../../../stats/snooping/scoring/calibration.ts';
import type { HeldColumns } from '../../../stats/snooping/study/define.ts';
import type { Measure, Series, Study } from '../../../stats/snooping/study/inputs.ts';
import type { BlobSource } from '../../blob.ts';
import type { ContributionHistory } from '../contribution-history.ts';
import { type Definition, heldPart, searchPart } from '../definition.ts';
import type { Disclosure, Finalist, HoldoutResult } from '../entries.ts';
import { redrawResamples } from '../resamples.ts';
import { loadLabels, loadSeries } from '../series/disclosure.ts';
import { heldSource, loadHeldColumns } from './held.ts';

// The closing of a project with a holdout, as the server makes it and the verifier makes it again.

/** A model that stands for its team, before it is tested. */
type Entrant = Omit<Finalist, 'value' | 'adjustedPValue' | 'lowerBound'> & { series: Series };
type Choice = Pick<Finalist, 'entry' | 'model' | 'team'> & { value: number; disclosure: Disclosure };

/** All that the test of the holdout needs of the log. It is plain data, so that a worker can take it. */
export interface Final {
  held: HeldColumns;
  sealed: number;
  /** For each measure, in the project's order. */
  entrants: { counted: Entrant[]; includingWithdrawn?: Entrant[] }[];
}

/** Each team's best by v, in order of submission, which also breaks ties. A revealed model keeps its contribution's place. */
function choose(histories: readonly ContributionHistory[], measure: Measure, perTeam: number): Choice[] {
  const byTeam = new Map<string, Choice[]>();
  for (const {
    contribution: { index: entry, team, disclosed },
    reveal,
  } of histories) {
    const disclosure = reveal?.disclosed ?? disclosed;
    const own =
      disclosure?.leaders?.[measure]?.map((leader) => ({ ...leader, entry, team, disclosure })) ?? [];
    byTeam.set(team, top([...(byTeam.get(team) ?? []), ...own], perTeam));
  }
  return [...byTeam.values()].flat().sort((a, b) => a.entry - b.entry || a.model - b.model);
}

/** Finalists often share a blob, which is large. */
function rememberingLast(source: BlobSource): BlobSource {
  let last: { digest: string; bytes: Promise<Uint8Array> } | undefined;
  return (digest) => {
    if (last?.digest !== digest) last = { digest, bytes: source(digest) };
    return last.bytes;
  };
}

/** Reads the finalists' series, and no others. */
export async function loadFinal(
  definition: Definition,
  histories: readonly ContributionHistory[],
  { blob, heldBlob }: Record<'blob' | 'heldBlob', BlobSource>,
): Promise<Final> {
  const search = { layout: searchPart(definition), blob: rememberingLast(blob) };
  const held = heldSource(definition, rememberingLast(heldBlob));
  const loaded = new Map<string, Pick<Entrant, 'name' | 'series'>>();
  async function entrantsAmong(among: readonly ContributionHistory[], measure: Measure): Promise<Entrant[]> {
    const entrants: Entrant[] = [];
    for (const { disclosure, value, ...which } of choose(among, measure, definition.finalists ?? 0)) {
      const { entry, model } = which;
      const found = loaded.get(`${entry}/${model}`) ?? {
        name: (await loadLabels(disclosure, blob))[model].name,
        series: joinSeries(
          await loadSeries(disclosure.series, model, search),
          await loadSeries(disclosure.held ?? [], model, held),
        ),
      };
      loaded.set(`${entry}/${model}`, found);
      entrants.push({ ...which, ...found, searchValue: value });
    }
    return entrants;
  }

  const counted = histories.filter(({ withdrawal }) => !withdrawal);
  const entrants: Final['entrants'] = [];
  for (const measure of definition.measures) {
    entrants.push({
      counted: await entrantsAmong(counted, measure),
      includingWithdrawn:
        counted.length < histories.length ? await entrantsAmong(histories, measure) : undefined,
    });
  }
  const sealed = counted.filter(({ contribution, reveal }) => !contribution.disclosed && !reveal).length;
  return { held: await loadHeldColumns(definition, heldBlob), sealed, entrants };
}

export function testFinal(
  definition: Definition,
  study: Study,
  { held, sealed, entrants }: Final,
): HoldoutResult {
  const part = heldPart(definition);
  const holdout = {
    study,
    held,
    resamples: redrawResamples(part),
    calibrationFactor: part.calibrated ? calibrationFactor(part.n, part.q) : undefined,
  };
  const measures = definition.measures.map((measure, m) => {
    const test = (among: Entrant[]): Finalist[] => {
      const results = among.length
        ? testFinalists(
            holdout,
            measure,
            among.map(({ series }) => series),
          )
        : [];
      return among.map(({ series: _, ...entrant }, k) => ({ ...entrant, ...results[k] }));
    };
    const { counted, includingWithdrawn } = entrants[m];
    return [
      measure,
      { counted: test(counted), includingWithdrawn: includingWithdrawn && test(includingWithdrawn) },
    ];
  });
  return { sealed, measures: Object.fromEntries(measures) };
}
