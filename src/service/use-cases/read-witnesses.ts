import { describeWitnessed, secondsToIso } from '../../analysis/witnessed.ts';
import { type Page, type PageRequest, pageIn } from '../../api/common.ts';
import type { CosignatureRow, CosignaturesQuery, ListedWitness, Witnesses } from '../../api/witnesses.ts';
import { parseVerifierKey } from '../../log/keys.ts';
import { byPublicKey, type Sighting, Sightings } from '../../log/sightings.ts';
import {
  type StoredWitness,
  selectCosignatures,
  selectSightings,
  selectWitnesses,
} from '../../store/witnesses.ts';
import type { OpenProject } from '../auth/open-project.ts';
import { Shelf } from '../cache.ts';
import { KINDS } from '../kinds.ts';
import { describeWitness } from './manage-witnesses.ts';

const seenBy = new Shelf<{ revision: number; rows: Sighting[] }>('present', ({ rows }) => 64 * rows.length);

async function loadSightings(
  { ledger, slug }: OpenProject,
  { id, key, revision }: StoredWitness,
): Promise<Sighting[]> {
  const known = seenBy.peek(ledger, `${slug}/${key}`);
  if (known?.revision === revision) return known.rows;
  const rows = await selectSightings(ledger.db, { project: slug, witness: id });
  seenBy.set(ledger, `${slug}/${key}`, { revision, rows });
  return rows;
}

async function loadListed(project: OpenProject): Promise<(ListedWitness & { rows: Sighting[] })[]> {
  const listed = [];
  for (const stored of await selectWitnesses(project.ledger.db, project.slug))
    if (stored.listed)
      listed.push({ ...describeWitness(stored), rows: await loadSightings(project, stored) });
  return listed;
}

/** The listed witnesses, with what each has seen and what all have. */
export async function listWitnesses(project: OpenProject, page: PageRequest): Promise<Witnesses> {
  const { kind, size } = project;
  const listed = await loadListed(project);
  const deadlines = listed.length > 0 ? await KINDS[kind].deadlines?.(project) : undefined;

  function witnessedBy(groups: { name: string; rows: Sighting[] }[][]) {
    const witnesses = groups.map((names) => ({
      name: names[0].name,
      sightings: new Sightings(names.flatMap(({ rows }) => rows)),
    }));
    return describeWitnessed({ witnesses, quorum: witnesses.length, size, deadlines });
  }
  const items = listed.map(({ rows, ...witness }) => ({
    ...witness,
    lastSigned:
      rows.length > 0 ? secondsToIso(rows.reduce((last, { time }) => Math.max(last, time), 0)) : null,
    witnessed: witnessedBy([[{ ...witness, rows }]]),
  }));
  const distinct = byPublicKey(listed, ({ key }) => parseVerifierKey(key, 'witness'));
  return { ...pageIn(items, page), witnessed: listed.length > 0 ? witnessedBy(distinct) : null };
}

export function listCosignatures(
  { ledger, slug, size }: OpenProject,
  query: CosignaturesQuery,
): Promise<Page<CosignatureRow>> {
  return selectCosignatures(ledger.db, slug, { ...query, size: query.size ?? size });
}

/** For each listed witness that has signed: its key, and its earliest cosignature of the largest size that it saw. */
export async function furthestCosignatures(project: OpenProject): Promise<{ key: string; note: string }[]> {
  const found = [];
  for (const { id, key, rows } of await loadListed(project)) {
    const size = rows.reduce((most, row) => (row.size <= project.size ? Math.max(most, row.size) : most), 0);
    if (size === 0) continue;
    const { items } = await listCosignatures(project, { from: size, size, offset: 0, limit: 1000 });
    const row = items.find(({ witness }) => witness === id);
    if (row) found.push({ key, note: row.note });
  }
  return found;
}
