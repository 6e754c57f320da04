import { adjustStudy, namedColumns, targetFor } from '../../analysis/study-columns.ts';
import type { ProjectRequest } from '../../api/search/projects.ts';
import { projectFileSchema, projectSettingsSchema } from '../../api/search/projects.ts';
import { studyColumnsSchema } from '../../api/study-columns.ts';
import { conform } from '../../ledger/json.ts';
import { LIMITS } from '../../ledger/limits.ts';
import { isLine } from '../../ledger/text.ts';
import type { Notice } from '../../notices.ts';
import { checkPanelOptions, fixedQuantile, isPanel } from '../../stats/testing/panel.ts';
import { leadRows } from '../../tables/adjustments.ts';
import { fillGaps } from '../../tables/gaps.ts';
import { readOptionsSchema } from '../../tables/options.ts';
import { readGroups } from '../../tables/read.ts';
import type { Reading } from '../../tables/reading.ts';
import { readingNotices } from '../../tables/reading-notices.ts';
import { readProjectPanel, requirePanels } from './panel-file.ts';

const readProjectTable: typeof readProjectPanel = async (bytes, read, options) => {
  const { levels, gaps } = options;
  const named = namedColumns(options);
  const parts = studyColumnsSchema.parse(options);
  // Unlike readTable, this leaves a panel's options among the remedies.
  const [{ rows: unfilled }] = await readGroups(bytes, { ...read, named, parts, levels, gaps }, []);
  const { reading, ...whole } = gaps && named.length > 0 ? fillGaps(unfilled, options) : unfilled;
  const { rows, benchmark, target, riskFree, periods } = adjustStudy(whole, options);
  const fields = {
    benchmark: benchmark && Array.from(benchmark),
    target: target && Array.from(target),
    riskFree: typeof riskFree === 'object' ? Array.from(riskFree) : riskFree,
    periods: periods && [...periods],
  };
  return { fields, rows, reading, notices: [] };
};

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
  const read = { ...readOptionsSchema.parse(options), ...(named.length > 0 && { columns: named }) };
  const how = { ...read, ...hints, leadRows: leadRows(options), maxBytes: LIMITS.bodyBytes };
  checkPanelOptions(options);
  if (options.ledgerFormat) requirePanels(options, options);
  const { rows, reading, notices, fields } = await (isPanel(options) ? readProjectPanel : readProjectTable)(
    bytes,
    how,
    // Only flat can fill the benchmark's own gaps.
    { ...options, ...names, gaps: options.gaps === 'flat' ? 'flat' : undefined },
  );
  const settings = projectSettingsSchema.parse({ ...options, quantile: fixedQuantile(options) });
  const request = {
    ...settings,
    benchmarkName: settings.benchmarkName ?? (isLine(names.benchmark ?? '') ? names.benchmark : undefined),
    T: settings.T ?? settings.R + rows - 1,
    ...fields,
  };
  const { filled, dropped } = reading;
  return { request, reading, notices: [...readingNotices({ filled, dropped }), ...notices] };
}
