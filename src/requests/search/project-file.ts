import { adjustStudy, namedColumns, targetFor } from '../../analysis/study-columns.ts';
import type { ProjectRequest } from '../../api/search/projects.ts';
import { projectFileSchema, projectSettingsSchema } from '../../api/search/projects.ts';
import { conform } from '../../ledger/json.ts';
import { LIMITS } from '../../ledger/limits.ts';
import { isLine } from '../../ledger/text.ts';
import type { Notice } from '../../notices.ts';
import { leadRows } from '../../tables/adjustments.ts';
import { fillGaps } from '../../tables/gaps.ts';
import { readOptionsSchema } from '../../tables/options.ts';
import { readTable } from '../../tables/read.ts';
import type { Reading } from '../../tables/reading.ts';
import { readingNotices } from '../../tables/reading-notices.ts';

/** The request that creates a project from one file: its periods, and the columns named as benchmark and target. */
export async function readProjectFile(
  { bytes, ...hints }: { bytes: Uint8Array; fileName?: string; mediaType?: string },
  given: unknown,
): Promise<{ request: ProjectRequest; reading: Reading; notices: Notice[] }> {
  const options = conform(projectFileSchema, given);
  const names = {
    benchmark: options.benchmark,
    riskFree: options.riskFree,
    target: targetFor(options, options.price),
  };
  const named = namedColumns(names);
  const read = { ...readOptionsSchema.parse(options), named, ...(named.length > 0 && { columns: named }) };
  const unfilled = await readTable(bytes, {
    ...read,
    parts: names,
    levels: options.levels,
    gaps: options.gaps,
    ...hints,
    leadRows: leadRows(options),
    maxBytes: LIMITS.bodyBytes,
  });
  // Only flat can fill the benchmark's own gaps, and a file of periods alone has nothing to fill.
  const fills = options.gaps === 'flat' && named.length > 0;
  const { reading, ...whole } = fills ? fillGaps(unfilled, { ...options, ...names }) : unfilled;
  const table = adjustStudy(whole, { ...options, ...names });
  const { benchmark, target, riskFree } = table;
  const settings = projectSettingsSchema.parse(options);
  const request = {
    ...settings,
    benchmarkName:
      settings.benchmarkName ?? (benchmark && isLine(names.benchmark ?? '') ? names.benchmark : undefined),
    T: settings.T ?? settings.R + table.rows - 1,
    benchmark: benchmark && Array.from(benchmark),
    target: target && Array.from(target),
    riskFree: typeof riskFree === 'object' ? Array.from(riskFree) : riskFree,
    periods: table.periods && [...table.periods],
  };
  return { request, reading, notices: readingNotices({ filled: reading.filled, dropped: reading.dropped }) };
}
