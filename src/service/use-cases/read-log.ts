import type { Page, PageRequest, StateQuery } from '../../api/common.ts';
import { pageOf } from '../../api/common.ts';
import type { OfAnyKind } from '../../api/kinds.ts';
import { everyCosignature } from '../../api/witnesses.ts';
import { Refusal } from '../../errors.ts';
import type { LogSource } from '../../ledger/export-layout.ts';
import { parseEntry } from '../../ledger/stored.ts';
import { fromUtf8 } from '../../log/bytes.ts';
import { joinPieces, openBlob } from '../../store/blobs.ts';
import { selectEntries, streamEntries } from '../../store/log.ts';
import { heldName } from '../../store/pieces.ts';
import { isLoose } from '../../store/storage.ts';
import type { OpenProject } from '../auth/open-project.ts';
import { KINDS } from '../kinds.ts';
import { readCheckpoint, readKey } from '../log/proofs.ts';
import { listCosignatures } from './read-witnesses.ts';

export async function listEntries(
  project: OpenProject,
  query: PageRequest & Pick<StateQuery, 'measure'>,
): Promise<Page<OfAnyKind<'entryRow'>>> {
  const { ledger, slug, kind, size } = project;
  const stored = await selectEntries(
    ledger.db,
    slug,
    query.offset,
    Math.min(size, query.offset + query.limit),
  );
  const entries = stored.map(({ body }) => parseEntry(body));
  const headlines = await KINDS[kind].headlinesAfter(project, entries, query);
  const items = entries.map(({ index, type, team, time }, k) => ({
    index,
    type,
    team,
    time,
    ...headlines[k],
    entry: fromUtf8(stored[k].body),
  }));
  return pageOf(items as OfAnyKind<'entryRow'>[], size, query);
}

/** Refuses an unknown blob at once, and then gives it a piece at a time. */
export async function streamBlob(project: OpenProject, digest: string): Promise<AsyncGenerator<Uint8Array>> {
  const { ledger, slug, kind } = project;
  const named = async (name: string) => {
    // In this order, since a blob is marked loose before its first piece goes in.
    const found = await openBlob(ledger.db, slug, name);
    return found && !(await isLoose(ledger.db, slug, name)) ? found : undefined;
  };
  const pieces =
    (await named(digest)) ??
    ((await KINDS[kind].mayReadShut(project, digest)) ? await named(heldName(digest)) : undefined);
  if (!pieces) throw new Refusal('not-found', `the project has no blob ${digest}`);
  return pieces;
}

export async function* entryBytes({ ledger, slug }: OpenProject, size: number): AsyncGenerator<Uint8Array> {
  for await (const { body } of streamEntries(ledger.db, slug, size)) yield body;
}

/** The whole log as it stood when the request arrived, for an export. */
export async function logSource(project: OpenProject): Promise<LogSource> {
  return {
    key: readKey(project),
    checkpoint: await readCheckpoint(project),
    entries: entryBytes(project, project.size),
    blob: async (digest) => joinPieces(await streamBlob(project, digest)),
    cosignatures: everyCosignature(project.size, (query) => listCosignatures(project, query)),
  };
}

export function readStateOf(project: OpenProject, query: StateQuery): Promise<OfAnyKind<'state'>> {
  return KINDS[project.kind].readState(project, query);
}
