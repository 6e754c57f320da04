import type { BlobSource } from '../../../ledger/blob.ts';
import type { Definition } from '../../../ledger/search/definition.ts';
import type { StoredSummaries } from '../../../ledger/search/entries.ts';
import type { Label } from '../../../ledger/search/series/disclosure.ts';
import { loadSummary } from '../../../ledger/search/summaries/stored-summary.ts';
import { type Outline, top } from '../../../stats/snooping/outline.ts';

// What a verdict's caveats need beyond the state. It derives from the scores, and is no part of the log.

/** Φ⁻¹(0.95). */
const ONE_SIDED_Z = 1.645;

/** One contribution's, on one measure. */
export interface Diagnosis {
  /** Its two widest models, each with the score that luck alone gives it 1 time in 20. A sealed contribution is one, with no name. */
  widest: { name: string | null; value: number }[];
  /** Absent when it is sealed. */
  best?: { name: string; value: number; autocorrelation: number; skewness: number };
}

/** Several contributions', with the entry that each figure comes from. */
export interface Diagnostics {
  widest: (Diagnosis['widest'][number] & { entry: number })[];
  best?: Diagnosis['best'];
}

/** These two follow the order of the project's measures, as do the lists below. */
export function diagnoseModels(outlines: readonly Outline[], labels: readonly Label[]): Diagnosis[] {
  return outlines.map(({ summary, widest, autocorrelation, skewness }) => ({
    widest: widest.map(({ model, value }) => ({ name: labels[model].name, value: ONE_SIDED_Z * value })),
    best: { name: labels[summary.best.model].name, value: summary.V, autocorrelation, skewness },
  }));
}

export async function diagnoseSealed(
  { measures }: Definition,
  summaries: StoredSummaries,
  blob: BlobSource,
): Promise<Diagnosis[]> {
  const diagnoses: Diagnosis[] = [];
  for (const stored of measures.flatMap((measure) => summaries[measure] ?? [])) {
    const maxima = loadSummary(stored, await blob(stored.draws)).maxima.toSorted();
    diagnoses.push({ widest: [{ name: null, value: maxima[Math.floor(0.95 * maxima.length)] }] });
  }
  return diagnoses;
}

export function mergeDiagnosis(
  earlier: Diagnostics | undefined,
  { widest, best }: Diagnosis,
  entry: number,
): Diagnostics {
  return {
    widest: top([...(earlier?.widest ?? []), ...widest.map((each) => ({ ...each, entry }))], 2),
    best: best && best.value > (earlier?.best?.value ?? -Infinity) ? best : earlier?.best,
  };
}

export interface DiagnosedEntry {
  index: number;
  /** The contribution that a reveal or a withdrawal acts on. */
  subject: number | null;
  /** A contribution and a reveal have them. */
  diagnoses: Diagnosis[] | null;
}

/** A log's diagnoses, merged as of any size. Going on from the last size asked costs only the new entries. */
export class DiagnosticsLog {
  readonly #entries: DiagnosedEntry[] = [];
  #last: { size: number; merged: Diagnostics[] } = { size: 0, merged: [] };

  get size(): number {
    return this.#entries.length;
  }

  /** Passes over any entry but the next. */
  add(entry: DiagnosedEntry): void {
    if (entry.index === this.size) this.#entries.push(entry);
  }

  at(size: number): Diagnostics[] {
    const isAmended = this.#entries.slice(this.#last.size, size).some(({ subject }) => subject !== null);
    const from = size < this.#last.size || isAmended ? { size: 0, merged: [] } : this.#last;
    // A reveal's diagnoses take its contribution's place, and a withdrawal empties that place for good.
    const counted = new Map<number, Diagnosis[]>();
    for (const { index, subject, diagnoses } of this.#entries.slice(from.size, size)) {
      if (!diagnoses) counted.delete(subject ?? index);
      else if (subject === null || counted.has(subject)) counted.set(subject ?? index, diagnoses);
    }
    let merged: Diagnostics[] = from.merged;
    for (const [entry, diagnoses] of counted)
      merged = diagnoses.map((each, m) => mergeDiagnosis(merged[m], each, entry));
    if (size >= this.#last.size) this.#last = { size, merged };
    return merged;
  }
}
