import {
  type Diagnosis,
  DiagnosticsLog,
  diagnoseModels,
  diagnoseSealed,
} from '../../../src/analysis/search/verdict/diagnostics.ts';
import { VerificationError } from '../../../src/errors.ts';
import type { BlobSource } from '../../../src/ledger/blob.ts';
import { blobsNamedBy } from '../../../src/ledger/export-layout.ts';
import { formatOf } from '../../../src/ledger/formats.ts';
import { canonicalJson } from '../../../src/ledger/json.ts';
import {
  type ContributionHistory,
  updateHistories,
} from '../../../src/ledger/search/contribution-history.ts';
import type { Definition } from '../../../src/ledger/search/definition.ts';
import { searchPart } from '../../../src/ledger/search/definition.ts';
import type { Disclosure, Entry, EntryOf, LedgerState } from '../../../src/ledger/search/entries.ts';
import { type EarlierEntries, fold } from '../../../src/ledger/search/fold.ts';
import type { ProjectData } from '../../../src/ledger/search/project-data.ts';
import { redrawResamples } from '../../../src/ledger/search/resamples.ts';
import { modelChecker } from '../../../src/ledger/search/series/batch.ts';
import { type Fingerprint, fingerprint, whyNotOpened } from '../../../src/ledger/search/series/commitment.ts';
import { loadChunk, loadLabels } from '../../../src/ledger/search/series/disclosure.ts';
import { storeOutlines } from '../../../src/ledger/search/summaries/batch-summary.ts';
import { mergeOutlines, type Outline, Outliner } from '../../../src/stats/snooping/outline.ts';
import { createScorer, type Scorer, type ScorerFactory } from '../../../src/stats/snooping/scoring/scorer.ts';
import { type Irregularity, irregularitiesOf } from '../irregularities.ts';
import { checkHeldSeries, replayHoldout } from './holdout.ts';
import { checkProjectData } from './project-data.ts';
import { rerunTest } from './rerun.ts';

/** Does again all that the server did, entry by entry, and compares. */
export class Replay {
  readonly definition: Definition;
  readonly histories = new Map<number, ContributionHistory>();
  readonly diagnostics = new DiagnosticsLog();
  state: LedgerState | null = null;
  /** Series scored again so far. */
  rescored = 0;
  /** Recorded tests, each with the conclusion of its rerun. */
  readonly tests: { entry: number; test: string; conclusion: string }[] = [];
  readonly irregularities: Irregularity[] = [];
  #time: string | undefined;
  readonly #blob: BlobSource;
  readonly #checked = new Set<string>();
  readonly #data: ProjectData;
  readonly #scorer: Scorer;
  readonly #outliner: Outliner;

  private constructor(definition: Definition, data: ProjectData, blob: BlobSource, scorer: ScorerFactory) {
    this.definition = definition;
    this.#data = data;
    this.#scorer = scorer(data.study, redrawResamples(definition));
    this.#outliner = new Outliner(data.study, definition.finalists);
    this.#blob = (digest) => {
      this.#checked.add(digest);
      return blob(digest);
    };
  }

  /** `blob` must refuse bytes that do not match their digest. */
  static async begin(first: Entry, blob: BlobSource, scorer: ScorerFactory = createScorer): Promise<Replay> {
    if (first.type !== 'project') throw new VerificationError('the first entry must be the project');
    return new Replay(first.definition, await checkProjectData(first.definition, blob), blob, scorer);
  }

  async apply(entry: Entry): Promise<void> {
    if (entry.format !== formatOf(this.definition))
      throw new VerificationError("it does not have its project's format");
    const diagnoses = await this.#redoWork(entry);
    this.diagnostics.add({
      index: entry.index,
      subject: 'contribution' in entry ? entry.contribution : null,
      diagnoses,
    });
    const earlier: EarlierEntries = {
      definition: this.definition,
      blob: this.#blob,
      history: async (index) => this.histories.get(index),
      histories: async () => this.histories.values(),
    };
    const { state } = await fold(this.state, entry, earlier);
    if (canonicalJson(state) !== canonicalJson(entry.state)) {
      throw new VerificationError('the state that it records is not the one that the entries give');
    }
    for (const digest of blobsNamedBy(entry)) if (!this.#checked.has(digest)) await this.#blob(digest);
    const conclusion = this.tests.at(-1)?.conclusion;
    const found = irregularitiesOf(entry, { previousTime: this.#time, conclusion });
    if (entry.format !== 1 && found.length > 0) throw new VerificationError(found[0].message);
    this.irregularities.push(...found);
    this.#time = entry.time;
    this.state = state;
    updateHistories(this.histories, entry);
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
        this.#outliner.score(
          this.#scorer,
          models.map(({ series }) => series),
        ),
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
