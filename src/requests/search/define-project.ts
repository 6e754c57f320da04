import type { z } from 'zod';
import { resolveHeadline, resolveHoldout } from '../../analysis/search/holdout/settings.ts';
import type { projectRequestSchema } from '../../api/search/projects.ts';
import { InputError } from '../../errors.ts';
import { type Blob, blobOf, bytesOf } from '../../ledger/blob.ts';
import {
  featuresOf,
  firstFormatWith,
  has,
  requireFeature,
  statedFormat,
  traitsOf,
} from '../../ledger/formats.ts';
import { canonicalBytes } from '../../ledger/json.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import { searchPart } from '../../ledger/search/definition.ts';
import { heldColumnsBlob } from '../../ledger/search/holdout/held.ts';
import { checkPanel } from '../../ledger/search/panel.ts';
import type { ProjectData } from '../../ledger/search/project-data.ts';
import { resamplesDigest } from '../../ledger/search/project-data.ts';
import { isLine } from '../../ledger/text.ts';
import { automaticQ } from '../../stats/block-length/automatic.ts';
import {
  checkBootstrap,
  checkSampleSize,
  drawResamples,
  type Resamples,
} from '../../stats/resampling/stationary.ts';
import { calibrationFactor } from '../../stats/snooping/scoring/calibration.ts';
import {
  defineStudyAndHoldout,
  type StudyOptions,
  spaThresholdFor,
} from '../../stats/snooping/study/define.ts';
import { STUDY_COLUMNS } from '../../stats/snooping/study/inputs.ts';
import { canonicalPeriods } from '../../tables/periods.ts';
import { randomSeed } from '../random-seed.ts';

type Request = z.output<typeof projectRequestSchema>;

function sampleLength({ R, T, benchmark, target, riskFree, periods }: Request): number {
  const given = Object.entries({ target, benchmark, riskFree, periods }).filter(
    (field): field is [string, number[]] => Array.isArray(field[1]),
  );
  if (T === undefined && given.length === 0) {
    throw new InputError(
      'T: is needed when there is no benchmark series, target or list of periods to count',
    );
  }
  if (T !== undefined && T < R) throw new InputError(`T: ${T} comes before R = ${R}`);
  const n = T === undefined ? given[0][1].length : T - R + 1;
  const reason = T === undefined ? `${given[0][0]} has ${n}` : `n = T − R + 1 = ${n}`;
  for (const [field, { length }] of given) {
    if (length !== n) throw new InputError(`${field}: has ${length} values, but ${reason}`);
  }
  if (!Number.isSafeInteger(R + n)) throw new InputError(`R: ${R} is too large`);
  return n;
}

/** A request that names no format gets the oldest that can hold it, since released clients read no later one than their own. */
function chooseFormat(request: Request): Pick<Definition, 'ledgerFormat' | 'kind' | 'calibrated'> {
  const { calibrated, holdout } = request;
  const { ledgerFormat = firstFormatWith(...featuresOf(request)), ...settings } = request;
  const asked = { ...settings, calibrated: calibrated || undefined, holdout: holdout || undefined };
  const format = { ledgerFormat };
  for (const feature of featuresOf(asked)) requireFeature(format, feature);
  return {
    ledgerFormat: statedFormat(format),
    kind: has(format, 'kind') ? 'search' : undefined,
    calibrated: has(format, 'calibrated') ? (calibrated ?? true) : undefined,
  };
}

/** The benchmark can show dependence, but not that later models will have none, so the default is never raised. */
function qWithoutModels(options: StudyOptions, holdout = 0): number {
  const { study } = defineStudyAndHoldout(options, holdout);
  return Math.min(0.1, automaticQ(study, [study.benchmark]));
}

export interface DefinedProject extends ProjectData {
  definition: Definition;
  blobs: Blob[];
  heldBlob?: Blob;
  resamples: Resamples;
}

/** Resolves a request's defaults, and draws the resamples that the project will use for ever. */
export function defineProject(request: Request): DefinedProject {
  const {
    benchmark: _b,
    target: _t,
    riskFree: _r,
    periods,
    visibility: _v,
    contact: _c,
    headline,
    ...fixed
  } = request;
  const { B, rng, R } = request;
  const format = chooseFormat(request);
  checkPanel(request, request.riskFree !== undefined);
  const n = sampleLength(request);
  const labels = periods && canonicalPeriods(periods);
  const unfit = labels?.findIndex((label) => !isLine(label)) ?? -1;
  if (unfit >= 0) throw new InputError(`periods[${unfit}]: must be one short line of printable text`);
  const { holdout, finalists } = resolveHoldout(request, { n, periods: labels });
  const headlineTest = has(format, 'headline')
    ? resolveHeadline({ ...format, headline, holdout })
    : undefined;
  checkSampleSize(n);
  const q =
    request.q === 'auto'
      ? qWithoutModels({ ...request, n, earlier: traitsOf(format).earlier }, holdout)
      : request.q;
  const bootstrap = { n, holdout, B, q, rng, seed: request.seed ?? randomSeed(rng) };
  checkBootstrap(searchPart(bootstrap));
  const { study, held } = defineStudyAndHoldout(
    {
      ...request,
      n,
      calibratedFor: format.calibrated ? q : undefined,
      platformLogarithms: has(format, 'logLong'),
      earlier: traitsOf(format).earlier,
    },
    holdout ?? 0,
  );
  // A holdout that could not be calibrated is refused now, not at the closing.
  if (holdout && format.calibrated) calibrationFactor(holdout, q);
  const heldBlob = holdout ? heldColumnsBlob(held) : undefined;

  const blobs: Blob[] = [];
  const keep = (bytes: Uint8Array): string => blobs[blobs.push(blobOf(bytes)) - 1].sha256;
  const columns = STUDY_COLUMNS.flatMap((name) => (study[name] ? [[name, keep(bytesOf(study[name]))]] : []));
  const resamples = drawResamples(searchPart(bootstrap));
  const definition = {
    ...fixed,
    ...format,
    ...bootstrap,
    T: R + n - 1,
    measures: [...study.measures],
    cost: study.cost,
    headlineTest,
    finalists,
    held:
      heldBlob && holdout
        ? {
            resamples: resamplesDigest(drawResamples({ ...bootstrap, n: holdout })),
            spaThreshold: spaThresholdFor(holdout),
            data: heldBlob.sha256,
          }
        : undefined,
    resamples: resamplesDigest(resamples),
    spaThreshold: study.spaThreshold,
    data: { ...Object.fromEntries(columns), periods: labels && keep(canonicalBytes(labels)) },
  };
  return { definition, blobs, heldBlob, resamples, study, periods: labels };
}
