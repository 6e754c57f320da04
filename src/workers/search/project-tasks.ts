import { findLikelyMistakes } from '../../analysis/likely-mistakes.ts';
import { sampleWarnings, settingsWarnings } from '../../analysis/search/cautions.ts';
import { futureWarnings } from '../../analysis/search/future-periods.ts';
import type { ImportQuery } from '../../api/search/projects.ts';
import { importQuerySchema, projectFileSchema, projectRequestSchema } from '../../api/search/projects.ts';
import { advised } from '../../errors.ts';
import { bytesOf } from '../../ledger/blob.ts';
import { conform } from '../../ledger/json.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import type { HoldoutResult } from '../../ledger/search/entries.ts';
import { type Final, testFinal } from '../../ledger/search/holdout/finalists.ts';
import { redrawResamples } from '../../ledger/search/project-data.ts';
import { type Notice, optionsOf, warned } from '../../notices.ts';
import { type FieldsAndFile, type RawRequest, readFieldsAndFile } from '../../requests/form.ts';
import { defineProject } from '../../requests/search/define-project.ts';
import { readProjectFile } from '../../requests/search/project-file.ts';
import { type Evidence, type Into, readShare } from '../../requests/search/share-import.ts';
import { cutBlob, cutHeldBlob } from '../../store/pieces.ts';
import type { PreparedProject } from '../prepared-project.ts';
import { loadContext, type ScoringContext, shared } from './scoring-context.ts';

export interface ProjectInput extends RawRequest {
  /** Given when the body is a share file. */
  share?: ImportQuery;
  /** The body, if it has been parsed already. */
  read?: FieldsAndFile;
}

export interface PreparedSearch extends PreparedProject {
  definition: Definition;
  blocks: Uint8Array;
  evidence?: Evidence;
  periods?: readonly string[];
}

async function readProjectRequest(raw: ProjectInput) {
  const { fields, file } = raw.read ?? (await readFieldsAndFile(raw, projectFileSchema));
  const audience = { given: fields, accepts: file ? undefined : optionsOf(projectRequestSchema) };
  return advised(audience, async () => {
    const {
      request: asked,
      reading,
      notices,
    } = file ? await readProjectFile(file, fields) : { request: fields, reading: undefined, notices: [] };
    const request = conform(projectRequestSchema, asked);
    return { request, reading, ...defineProject(request), evidence: undefined, notices, audience };
  });
}

/** A project has a list of measures, and no option that moves its benchmark. */
function forNewProject(said: Notice): Notice {
  const remedies = said.remedies
    .filter(({ option }) => option !== 'shift')
    .map((each) => (each.option === 'measure' ? { ...each, option: 'measures' } : each));
  return { ...said, remedies };
}

export async function prepareSearch({ share, ...raw }: ProjectInput): Promise<PreparedSearch> {
  const { request, definition, blobs, heldBlob, resamples, evidence, reading, notices, audience, ...data } =
    share
      ? {
          ...readShare(raw.bytes, share),
          reading: undefined,
          audience: { given: share, accepts: optionsOf(importQuerySchema) },
        }
      : await readProjectRequest(raw);
  return {
    definition,
    listing: { visibility: request.visibility, contact: request.contact },
    pieces: [...blobs.flatMap((blob) => cutBlob(blob)), ...(heldBlob ? cutHeldBlob(heldBlob) : [])],
    blocks: shared(bytesOf(resamples.blocks)),
    notes: {
      ...warned(
        [
          ...notices,
          ...futureWarnings(new Date().toISOString(), data.periods),
          ...settingsWarnings(data),
          ...(definition.panel ? [] : findLikelyMistakes(data.study, []).map(forNewProject)),
          ...sampleWarnings(definition),
        ],
        audience,
      ),
      reading,
    },
    evidence,
    periods: data.periods,
  };
}

export function readEvidence({ body, into }: { body: Uint8Array; into: Into }): {
  evidence: Evidence;
  notices: Notice[];
} {
  const { evidence, notices } = readShare(body, { slug: into.definition.slug, into });
  return { evidence, notices };
}

export function loadResamples({ definition }: { definition: Definition }): Uint8Array {
  return shared(bytesOf(redrawResamples(definition).blocks));
}

export async function testHoldout({
  context,
  final,
}: {
  context: ScoringContext;
  final: Final;
}): Promise<HoldoutResult> {
  return testFinal(context.definition, (await loadContext(context)).study, final);
}
