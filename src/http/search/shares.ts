import { sizeQuerySchema } from '../../api/log.ts';
import { type CreatedProject, createdProjectSchema, importQuerySchema } from '../../api/search/projects.ts';
import { appendedSchema } from '../../api/search/state.ts';
import { mergeShareFile, readShareFile } from '../../service/search/use-cases/share-files.ts';
import { createProject } from '../../service/use-cases/create-project.ts';
import type { Route } from '../route.ts';
import { byteChunks } from '../stream.ts';
import { searchRoute } from './route.ts';

const TEXT = 'text/plain; charset=utf-8';

export const shareRoutes: Route[] = [
  searchRoute({
    method: 'get',
    path: '/v1/projects/{slug}/share',
    operationId: 'getShareFile',
    summary: "The project's settings, data, V and maxima, to continue the search elsewhere",
    access: 'reader',
    query: sizeQuerySchema,
    reply: TEXT,
  }).answer(async ({ project, query }) => byteChunks(await readShareFile(project, query))),
  searchRoute({
    method: 'post',
    path: '/v1/imports',
    operationId: 'importProject',
    summary: 'Start a project from a share file, whose results become its first contribution',
    access: 'team',
    query: importQuerySchema,
    upload: [TEXT],
    status: 201,
    reply: createdProjectSchema,
  }).answer((call) => createProject(call, { ...call.raw, share: call.query }) as Promise<CreatedProject>),
  searchRoute({
    method: 'post',
    path: '/v1/projects/{slug}/imports',
    operationId: 'mergeShareFile',
    summary: "Merge a share file's evidence into this project",
    access: 'contributor',
    upload: [TEXT],
    status: 201,
    reply: appendedSchema,
  }).answer(({ project, raw, attempt }) => mergeShareFile(project, raw.bytes, attempt)),
];
