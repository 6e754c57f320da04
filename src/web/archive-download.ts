import type { BlobSource } from '../ledger/blob.ts';
import { exportFiles } from '../ledger/export-layout.ts';
import { headOf } from '../log/checkpoint.ts';
import { Meter } from '../service/reads/metered.ts';
import { entryBytes, logSource } from '../service/use-cases/read-log.ts';
import { archiveOf } from './archive.ts';
import { download } from './downloads.ts';
import { KINDS } from './kinds.ts';
import { reportOf } from './report/index.tsx';
import { projectOf, type Visit } from './visit.tsx';

/** The report reads blobs just as the export does, so it can hold nothing that the reader could not fetch. */
export async function archiveDownload(c: Visit): Promise<Response> {
  const project = await projectOf(c);
  const meter = new Meter(project);
  const source = await logSource(project);
  const blob: BlobSource = async (digest) => {
    await meter.pause();
    return source.blob(digest);
  };
  const report = await reportOf({
    key: source.key,
    ...headOf(source.checkpoint),
    entries: (size) => meter.paced(entryBytes(project, size)),
    blob,
    details: await KINDS[project.kind].reportDetails(project),
  });
  const archive = archiveOf(report, exportFiles({ ...source, blob }));
  return download(c, project, 'export.zip', 'application/zip', meter.sent(archive));
}
