import { sampleWarnings, settingsWarnings } from '../../analysis/search/cautions.ts';
import { findLikelyMistakes } from '../../analysis/search/likely-mistakes.ts';
import type { Appended } from '../../api/search/entries.ts';
import { projectFileSchema } from '../../api/search/project-file.ts';
import { projectRequestSchema } from '../../api/search/projects.ts';
import type { ImportQuery } from '../../api/search/shares.ts';
import { bytesOf } from '../../ledger/blob.ts';
import { conform } from '../../ledger/json.ts';
import type { Definition } from '../../ledger/search/definition.ts';
import type { HoldoutResult } from '../../ledger/search/entries.ts';
import { type Final, testFinal } from '../../ledger/search/holdout/finalists.ts';
import { redrawResamples } from '../../ledger/search/resamples.ts';
import { type RawRequest, readFieldsAndFile } from '../../requests/form.ts';
import { defineProject } from '../../requests/search/define-project.ts';
import { readProjectFile } from '../../requests/search/project-file.ts';
import { type Evidence, type Into, readShare } from '../../requests/search/share-import.ts';
import { cutBlob, cutHeldBlob, type Piece } from '../../store/pieces.ts';
import { loadContext, type ScoringContext, shared } from './scoring-context.ts';

export interface ProjectInput extends RawRequest {
  /** Given when the body is a share file. */
  share?: ImportQuery;
}

export interface PreparedProject {
  definition: Definition;
  listing: { visibility: 'public' | 'private'; contact?: string };
  pieces: Piece[];
  blocks: Uint8Array;
  notes: Pick<Appended, 'warnings' | 'reading'>;
  evidence?: Evidence;
  periods?: readonly string[];
}

async function readProjectRequest(raw: RawRequest) {
  const { fields, file } = await readFieldsAndFile(raw, projectFileSchema);
  const { request: given, reading } = file
    ? await readProjectFile(file, fields)
    : { request: fields, reading: undefined };
  const request = conform(projectRequestSchema, given);
  return { request, reading, ...defineProject(request), evidence: undefined, warnings: [] };
}

export async function prepareProject({ share, ...raw }: ProjectInput): Promise<PreparedProject> {
  const { request, definition, blobs, heldBlob, resamples, evidence, reading, warnings, ...data } = share
    ? { ...readShare(raw.bytes, share), reading: undefined }
    : await readProjectRequest(raw);
  return {
    definition,
    listing: { visibility: request.visibility, contact: request.contact },
    pieces: [...blobs.flatMap((blob) => cutBlob(blob)), ...(heldBlob ? cutHeldBlob(heldBlob) : [])],
    blocks: shared(bytesOf(resamples.blocks)),
    notes: {
      warnings: [
        ...warnings,
        ...settingsWarnings(data),
        ...findLikelyMistakes(data.study, []),
        ...sampleWarnings(definition),
      ],
      reading,
    },
    evidence,
    periods: data.periods,
  };
}

export function readEvidence({ body, into }: { body: Uint8Array; into: Into }): {
  evidence: Evidence;
  warnings: string[];
} {
  const { evidence, warnings } = readShare(body, { slug: into.definition.slug, into });
  return { evidence, warnings };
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
