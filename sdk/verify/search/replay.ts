import type { SearchDetails } from '../../../src/analysis/search/details.ts';
import { ModelTable } from '../../../src/analysis/search/models/table.ts';
import { describeState } from '../../../src/analysis/search/state.ts';
import { loadBackground } from '../../../src/analysis/search/verdict/background.ts';
import {
  type Diagnosis,
  DiagnosticsLog,
  diagnoseModels,
  diagnoseSealed,
} from '../../../src/analysis/search/verdict/diagnostics.ts';
import type { State } from '../../../src/api/search/state.ts';
import { VerificationError } from '../../../src/errors.ts';
import type { BlobSource } from '../../../src/ledger/blob.ts';
import { canonicalJson } from '../../../src/ledger/json.ts';
import {
  type ContributionHistory,
  disclosureOf,
  statusOf,
  updateHistories,
} from '../../../src/ledger/search/contribution-history.ts';
import type { Definition } from '../../../src/ledger/search/definition.ts';
import { searchPart } from '../../../src/ledger/search/definition.ts';
import type { Disclosure, Entry, EntryOf, LedgerState } from '../../../src/ledger/search/entries.ts';
import { fold } from '../../../src/ledger/search/fold.ts';
import { isOpen } from '../../../src/ledger/search/holdout/held.ts';
import type { ProjectData } from '../../../src/ledger/search/project-data.ts';
import { redrawResamples } from '../../../src/ledger/search/project-data.ts';
import { modelChecker, seriesOf } from '../../../src/ledger/search/series/batch.ts';
import { type Fingerprint, fingerprint, whyNotOpened } from '../../../src/ledger/search/series/commitment.ts';
import { loadChunk, loadLabels } from '../../../src/ledger/search/series/disclosure.ts';
import { storeOutlines } from '../../../src/ledger/search/summaries/batch-summary.ts';
import { loadSummary } from '../../../src/ledger/search/summaries/stored-summary.ts';
import { mergeOutlines, type Outline, Outliner } from '../../../src/stats/snooping/outline.ts';
import {
  createScorer,
  inGroups,
  type Scorer,
  type ScorerFactory,
} from '../../../src/stats/snooping/scoring/scorer.ts';
import { periodsNotEnded } from '../../../src/tables/dates/future.ts';
import type { Scoring } from '../../search/batches.ts';
import { checkHeldSeries, replayHoldout } from './holdout.ts';
import { checkProjectData } from './project-data.ts';
import { rerunTest } from './rerun.ts';

export interface SearchFindings {
  /** Series that were scored again. */
  rescored: number;
  /** Recomputed, one for each measure. */
  states: State[];
  /** Recorded tests, each with the conclusion of its rerun. */
  tests: { entry: number; test: string; conclusion: string }[];
  /** Periods whose values are still shut: only their salted digests were checked. */
  shut?: number;
  /** Periods that had not ended when the project was created, by the time in entry 0. Absent when there were none. */
  futurePeriods?: number;
  /** Contributions whose summaries nobody can recompute. */
  onTrust: { entry: number; team: string; models: number; status: string }[];
}

/** Does again all that the server did for a search, entry by entry, and compares. */
export class SearchReplay {
  readonly definition: Definition;
  readonly histories = new Map<number, ContributionHistory>();
  readonly diagnostics = new DiagnosticsLog();
  state: LedgerState | null = null;
  rescored = 0;
  readonly tests: SearchFindings['tests'] = [];
  readonly #created: string;
  readonly #blob: BlobSource;
  readonly #data: ProjectData;
  readonly #scorer: Scorer;
  readonly #outliner: Outliner;

  private constructor(
    { definition, time }: EntryOf<'project'>,
    data: ProjectData,
    blob: BlobSource,
    scorer: ScorerFactory,
  ) {
    this.definition = definition;
    this.#created = time;
    this.#data = data;
    this.#scorer = scorer(data.study, redrawResamples(definition));
    this.#outliner = new Outliner(data.study, definition.finalists);
    this.#blob = blob;
  }

  static async begin(
    entry: EntryOf<'project'>,
    blob: BlobSource,
    { scorer = createScorer }: Scoring,
  ): Promise<SearchReplay> {
    return new SearchReplay(entry, await checkProjectData(entry.definition, blob), blob, scorer);
  }

  async apply(
    entry: Entry,
  ): Promise<{ state: LedgerState; irregularity?: { kind: 'conclusion'; message: string } }> {
    const diagnoses = await this.#redoWork(entry);
    this.diagnostics.add({
      index: entry.index,
      subject: 'contribution' in entry ? entry.contribution : null,
      diagnoses,
    });
    const { state } = await fold(this.state, entry, {
      definition: this.definition,
      blob: this.#blob,
      history: async (index) => this.histories.get(index),
      histories: async () => this.histories.values(),
    });
    this.state = state;
    updateHistories(this.histories, entry);

    // The stored conclusion is never repeated, since it is in doubt.
    const conclusion = this.tests.at(-1)?.conclusion;
    if (entry.type !== 'test' || (entry.conclusion ?? conclusion) === conclusion) return { state };
    const message = `its stored conclusion is not the one that its result gives: ${conclusion}`;
    return { state, irregularity: { kind: 'conclusion', message } };
  }

  async findings(last: Entry): Promise<SearchFindings> {
    const { definition, rescored, tests } = this;
    const source = this.#blob;
    const diagnostics = this.diagnostics.at(last.index + 1);
    const states: State[] = [];
    for (const measure of definition.measures) {
      const background = await loadBackground(definition, measure, {
        state: last.state,
        history: async (index) => this.histories.get(index),
        blob: source,
        heldBlob: isOpen(last.state) ? source : undefined,
      });
      states.push(await describeState(definition, last, { measure, source, background, diagnostics }));
    }
    const onTrust = [...this.histories.values()]
      .filter((history) => !disclosureOf(history))
      .map((history) => {
        const { index, team, models } = history.contribution;
        return { entry: index, team, models, status: statusOf(history) };
      });
    const shut = isOpen(last.state) ? undefined : definition.holdout;
    const futurePeriods = periodsNotEnded(this.#data.periods ?? [], this.#created).length;
    return {
      rescored,
      states,
      tests,
      ...(shut && { shut }),
      ...(futurePeriods > 0 && { futurePeriods }),
      onTrust,
    };
  }

  /** It scores the models that count once more, since keeping every score would take too much memory. */
  async details({ states }: SearchFindings): Promise<SearchDetails> {
    const { definition } = this;
    const source = { layout: searchPart(definition), blob: this.#blob };
    const tables = definition.measures.map((measure) => new ModelTable(definition, measure));
    for (const { contribution, reveal, withdrawal } of this.histories.values()) {
      if (withdrawal) continue;
      // Revealed models take the place that their sealed summary had.
      const { team, disclosed, summaries } = reveal ?? contribution;
      const from = { entry: contribution.index, team };
      if (!disclosed) {
        for (const table of tables) {
          const stored = summaries[table.measure];
          if (stored) table.addSealed(from, loadSummary(stored, await this.#blob(stored.draws)));
        }
        continue;
      }
      const labels = await loadLabels(disclosed, this.#blob);
      for (const chunk of disclosed.series) {
        for (const group of inGroups(await loadChunk(chunk, source))) {
          const [named, scores] = [labels.splice(0, group.length), this.#scorer.score(group)];
          for (const [m, table] of tables.entries()) table.addModels(from, named, scores[m]);
        }
      }
    }
    return tables.map(({ rows, path }, m) => ({ state: states[m], rows, path }));
  }

  /** Checks what the fold takes as given, and gives a contribution's or a reveal's diagnoses. */
  async #redoWork(entry: Entry): Promise<Diagnosis[] | null> {
    const { definition, histories } = this;
    const context = { definition, project: this.#data, blob: this.#blob, histories };
    switch (entry.type) {
      case 'contribution':
      case 'reveal':
        if (!entry.disclosed) return diagnoseSealed(definition, entry.summaries, this.#blob);
        if (this.state?.holdout) await checkHeldSeries(entry.disclosed, context);
        return this.#rescore(entry, entry.disclosed);
      case 'test':
        this.tests.push({
          entry: entry.index,
          test: entry.test,
          conclusion: await rerunTest(entry, context),
        });
        return null;
      case 'closing':
        if (definition.holdout) await replayHoldout(entry, context);
        return null;
      case 'project':
      case 'withdrawal':
        return null;
    }
  }

  async #rescore(entry: EntryOf<'contribution' | 'reveal'>, disclosure: Disclosure): Promise<Diagnosis[]> {
    const { definition } = this;
    const layout = searchPart(definition);
    const labels = await loadLabels(disclosure, this.#blob);
    const check = modelChecker({ layout, study: this.#data.study }, { mayRepeatNames: true });
    const prints: Fingerprint[] = [];
    let outlines: Outline[] = [];
    let next = 0;
    for (const chunk of disclosure.series) {
      const loaded = await loadChunk(chunk, { layout, blob: this.#blob });
      const models = loaded.map((values) => check({ ...labels[next++], values }));
      if (entry.type === 'reveal') for (const model of models) prints.push(fingerprint(layout, model));
      outlines = mergeOutlines(
        outlines,
        this.#outliner.score(this.#scorer, seriesOf(models)),
        definition.finalists,
      );
    }
    const { summaries, leaders } = storeOutlines(definition, outlines, labels);
    if (canonicalJson(summaries) !== canonicalJson(entry.summaries)) {
      throw new VerificationError('its series do not give the summary that it records');
    }
    if (canonicalJson([leaders]) !== canonicalJson([disclosure.leaders])) {
      throw new VerificationError('its series do not give the leaders that it records');
    }
    if (entry.type === 'reveal') {
      const parts = this.histories.get(entry.contribution)?.contribution.sealed?.parts ?? [];
      const cause = whyNotOpened(layout, parts, {
        salts: entry.salts,
        models: prints,
        held: disclosure.held,
      });
      if (cause) throw new VerificationError(`it does not open contribution ${entry.contribution}: ${cause}`);
    }
    this.rescored += labels.length;
    return diagnoseModels(outlines, labels);
  }
}
