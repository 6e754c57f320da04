import type { z } from 'zod';
import type { Visibility } from '../../api/projects.ts';
import type { ImportQuery } from '../../api/search/projects.ts';
import { projectRequestSchema } from '../../api/search/projects.ts';
import { InputError } from '../../errors.ts';
import { importExposure, mergeExposure } from '../../exchange/search/exposure.ts';
import { storeSentSummaries } from '../../exchange/search/sent-summary.ts';
import { parseShare } from '../../exchange/search/share-file.ts';
import { type Blob, digestOf } from '../../ledger/blob.ts';
import { requireSameFormat } from '../../ledger/formats.ts';
import { conform } from '../../ledger/json.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import { searchPart } from '../../ledger/search/definition.ts';
import type { EntryOf } from '../../ledger/search/entries.ts';
import { checkReduction } from '../../ledger/search/panel.ts';
import { type Notice, notice } from '../../notices.ts';
import { type DefinedProject, defineProject } from './define-project.ts';

/** A share file's results, as a contribution. */
export interface Evidence
  extends Pick<EntryOf<'contribution'>, 'models' | 'summaries' | 'imported' | 'search'> {
  draws: Blob[];
}

/** The project that evidence is to join. */
export interface Into {
  definition: Definition;
  periods?: readonly string[];
  visibility: Visibility;
}

/** Names the first thing that keeps one search from continuing the other. */
function checkAgreement({ definition: theirs, periods }: DefinedProject, into: Into): void {
  const ours = searchPart(into.definition);
  const differs = (field: string, detail = '') =>
    new InputError(`${field}: differs between the source and this project${detail}`);
  requireSameFormat(ours, theirs, 'the source');
  checkReduction(ours, theirs.panel, 'the source');
  for (const field of ['calibrated', 'input', 'cost', 'n', 'B', 'q', 'rng', 'seed'] as const) {
    if (String(theirs[field]) !== String(ours[field]))
      throw differs(field, ` (${theirs[field] ?? 'none'} there, ${ours[field] ?? 'none'} here)`);
  }
  for (const field of ['target', 'benchmark', 'riskFree'] as const)
    if (theirs.data[field] !== ours.data[field]) throw differs(field);
  if (periods?.some((period, t) => period !== (into.periods?.[t] ?? period))) throw differs('periods');
  const lacking = ours.measures.find((measure) => !theirs.measures.includes(measure));
  if (lacking) throw differs('measures', ` (the source lacks ${lacking})`);
  if (ours.quantile !== undefined && theirs.quantile !== ours.quantile) throw differs('quantile');
}

/** Reads a share file as a project and its evidence: to start that project, or to add to `into`. */
export function readShare(
  bytes: Uint8Array,
  { into, ...query }: ImportQuery & { into?: Into },
): DefinedProject & {
  request: z.output<typeof projectRequestSchema>;
  evidence: Evidence;
  notices: Notice[];
} {
  const {
    results,
    resamples,
    source,
    checkpoint,
    withdrawn,
    search,
    held,
    contributors: _by,
    contributionDate: _on,
    ...settings
  } = parseShare(bytes);
  const measures = results.map((result) => result.measure);
  const request = conform(projectRequestSchema, {
    ...settings,
    measures,
    ...query,
    title: query.title ?? settings.title,
    visibility: query.visibility ?? settings.visibility,
  });
  const project = defineProject(request);
  if (into) checkAgreement(project, into);
  if (resamples && resamples !== project.definition.resamples) {
    throw new InputError(
      "resamples: the share file's digest is not that of the resamples that its settings give",
    );
  }
  const wanted = results.filter(({ measure }) => (into ?? project).definition.measures.includes(measure));
  const sentSummaries = Object.fromEntries(wanted.map(({ measure, ...sent }) => [measure, sent]));
  const imported = { name: source ?? settings.title, sha256: digestOf(bytes), checkpoint, withdrawn };
  const notices =
    held || into?.definition.holdout
      ? [
          notice(
            'no-held-periods',
            'A share file carries the search periods only. Its models take no part in any holdout unless their series are sent again.',
          ),
        ]
      : [];
  const exposure = into
    ? mergeExposure(settings.visibility, into.visibility)
    : importExposure(settings.visibility, query.visibility);
  return {
    ...project,
    request,
    notices: [...exposure, ...notices],
    evidence: { ...storeSentSummaries(sentSummaries, project.definition), imported, search },
  };
}
