import { CSV_TYPE, readDataFile, readTemplate } from '../../service/search/use-cases/write-data-file.ts';
import { download } from '../downloads.ts';
import { projectOf, type Visit } from '../visit.tsx';

export async function dataDownload(c: Visit): Promise<Response> {
  const project = await projectOf(c);
  return download(c, project, 'data.csv', CSV_TYPE, await readDataFile(project));
}

export async function templateDownload(c: Visit): Promise<Response> {
  const project = await projectOf(c);
  return download(c, project, 'template.csv', CSV_TYPE, await readTemplate(project));
}
