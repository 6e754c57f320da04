import {
  correctionRequestSchema,
  outcomeRequestSchema,
  predictionRequestSchema,
  scheduleRequestSchema,
} from '../../api/forward/writes.ts';
import { InputError, LimitError } from '../../errors.ts';
import type { Blob } from '../../ledger/blob.ts';
import { scheduleBlob } from '../../ledger/forward/blobs.ts';
import { FORWARD_LIMITS } from '../../ledger/forward/limits.ts';
import { cellsFrom } from '../../ledger/forward/values.ts';
import { conform, parseJson } from '../../ledger/json.ts';
import type { Notice } from '../../notices.ts';
import type { RawRequest } from '../../requests/form.ts';
import type { OutcomeRow } from '../../requests/forward/outcome-file.ts';
import { readOutcomeTable, readPredictionTable } from '../../requests/forward/tables.ts';
import { type Cells, cellCount, type ForwardStudy } from '../../stats/forward/study.ts';
import type { Reading } from '../../tables/reading.ts';
import { count, quote } from '../../wording.ts';

// From a request's body to its rows. The service then finds each row's round, and checks the values of those that have one.

export interface Upload extends RawRequest {
  mediaType?: string;
}

export interface Rows<Row> {
  rows: Row[];
  /** A file may hold rows that are of no use here, and they are passed over. Every row of a JSON request must count. */
  isFile: boolean;
  notices: Notice[];
  reading?: Reading;
}

export interface PredictionRow {
  period?: string;
  entrant: string;
  cells: Cells;
}

/** A body that is sent as JSON, or as plain text, is a file if it comes with options for reading it. */
function isFile({ mediaType = '', query, bytes }: Upload): boolean {
  if (Object.keys(query).length > 0) return true;
  if (/json/.test(mediaType)) return false;
  const start = new TextDecoder().decode(bytes.subarray(0, 64));
  return !/^(|text\/plain|.*urlencoded)$/.test(mediaType) || !/^\s*(\{|$)/.test(start);
}

function requireFewCells(cells: number): void {
  const most = FORWARD_LIMITS.cellsPerWrite;
  if (cells > most)
    throw new LimitError(
      `this holds ${count(cells, 'value')}, above the limit of ${count(most)} in one write`,
    );
}

export function readSentSchedule({ bytes }: { bytes: Uint8Array }): { blob: Blob; replace: boolean } {
  const { rounds, replace } = conform(scheduleRequestSchema, parseJson(bytes, 'the body'));
  return {
    blob: scheduleBlob(rounds.map(({ period, deadline }) => ({ period: String(period), deadline }))),
    replace,
  };
}

export async function readSentPredictions({
  upload,
  study,
  entrants,
}: {
  upload: Upload;
  study: ForwardStudy;
  /** The names that the sender may predict under. */
  entrants: string[];
}): Promise<Rows<PredictionRow>> {
  if (isFile(upload)) {
    const { predictions, ...notes } = await readPredictionTable(upload, study, entrants);
    const most = FORWARD_LIMITS.predictionsPerWrite;
    if (predictions.length > most)
      throw new LimitError(
        `the file holds ${count(predictions.length, 'prediction')}, above the limit of ${count(most)}`,
      );
    requireFewCells(predictions.length * cellCount(study));
    return { rows: predictions, isFile: true, ...notes };
  }
  const { period, predictions } = conform(predictionRequestSchema, parseJson(upload.bytes, 'the body'));
  const named = Object.entries(predictions);
  if (named.length > study.seats + 1)
    throw new InputError(
      `predictions: has ${count(named.length, 'name')}, and the project has ${count(study.seats, 'seat')}`,
    );
  const rows = named.map(([entrant, values]) => ({
    period: period?.toString(),
    entrant,
    cells: cellsFrom(study, values, `predictions, entrant ${quote(entrant)}`),
  }));
  return { rows, isFile: false, notices: [] };
}

export async function readSentOutcomes({
  upload,
  study,
  isCorrection,
}: {
  upload: Upload;
  study: ForwardStudy;
  isCorrection: boolean;
}): Promise<Rows<OutcomeRow> & { reason?: string }> {
  const { series } = study;
  if (isFile(upload)) {
    const { outcomes, ...notes } = await readOutcomeTable(upload, study);
    requireFewCells(outcomes.length * series.length);
    return { rows: outcomes, isFile: true, ...notes };
  }
  const { outcomes, ...rest } = conform(
    isCorrection ? correctionRequestSchema : outcomeRequestSchema,
    parseJson(upload.bytes, 'the body'),
  );
  requireFewCells(outcomes.length * series.length);
  const rows = outcomes.map(({ period, values, riskFree = 0 }, k) => ({
    period: String(period),
    values: cellsFrom({ series }, values, `outcomes[${k}].values`),
    riskFree,
  }));
  return { rows, isFile: false, notices: [], ...rest };
}
