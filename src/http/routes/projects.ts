import { z } from 'zod';
import { pageQuery, pageSchema } from '../../api/common.ts';
import { ofAnyKind, projectFileSchema } from '../../api/kinds.ts';
import { closingRequestSchema } from '../../api/log.ts';
import { projectsQuerySchema } from '../../api/projects.ts';
import { memberRequestSchema, memberSchema } from '../../api/teams.ts';
import { teamNameSchema } from '../../ledger/text.ts';
import { TABLE_TYPES } from '../../requests/form.ts';
import { closeProject, previewClosing } from '../../service/use-cases/close-project.ts';
import { createProject } from '../../service/use-cases/create-project.ts';
import { listMembers, removeMember, setMember } from '../../service/use-cases/manage-members.ts';
import { listProjects, readProject } from '../../service/use-cases/read-projects.ts';
import { type Route, route } from '../route.ts';

const member = { path: '/v1/projects/{slug}/members/{team}', params: z.object({ team: teamNameSchema }) };

export const projectRoutes: Route[] = [
  route({
    method: 'post',
    path: '/v1/projects',
    operationId: 'createProject',
    summary: 'Create a project from JSON, or a search from a table file, with your team as its owner',
    access: 'team',
    upload: [ofAnyKind('projectRequest'), ...TABLE_TYPES],
    form: projectFileSchema,
    rawQuery: true,
    status: 201,
    reply: ofAnyKind('createdProject'),
  }).answer((call) => createProject(call, call.raw)),
  route({
    method: 'get',
    path: '/v1/projects',
    operationId: 'listProjects',
    summary:
      "List the public projects and your team's, newest first: searches, unless another kind is asked for",
    access: 'anyone',
    query: projectsQuerySchema,
    reply: pageSchema(ofAnyKind('projectRow')),
  }).answer(({ ledger, caller, query }) => listProjects(ledger, caller, query)),
  route({
    method: 'get',
    path: '/v1/projects/{slug}',
    operationId: 'getProject',
    bulk: true,
    summary: 'A project, with its benchmark and data',
    access: 'reader',
    reply: ofAnyKind('project'),
  }).answer(({ project }) => readProject(project)),
  route({
    method: 'get',
    path: '/v1/projects/{slug}/closing',
    operationId: 'previewClosing',
    summary: 'What closing the project would do now',
    access: 'owner',
    reply: ofAnyKind('closingPreview'),
  }).answer(({ project }) => previewClosing(project)),
  route({
    method: 'post',
    path: '/v1/projects/{slug}/closing',
    operationId: 'closeProject',
    summary: 'Close a project for good, which makes its p-value final',
    access: 'owner',
    body: closingRequestSchema,
    status: 201,
    reply: ofAnyKind('appended'),
  }).answer(({ project, body, attempt }) => closeProject(project, body, attempt)),
  route({
    method: 'get',
    path: '/v1/projects/{slug}/members',
    operationId: 'listMembers',
    summary: "List a project's members",
    access: 'reader',
    query: pageQuery(),
    reply: pageSchema(memberSchema),
  }).answer(({ project, query }) => listMembers(project, query)),
  route({
    method: 'put',
    ...member,
    operationId: 'setMember',
    summary: 'Give a team a role',
    access: 'owner',
    body: memberRequestSchema,
    reply: memberSchema,
  }).answer(({ project, params, body, attempt }) => setMember(project, { ...params, ...body }, attempt)),
  route({
    method: 'delete',
    ...member,
    operationId: 'removeMember',
    summary: "Take a team's role away",
    access: 'owner',
    reply: memberSchema,
  }).answer(({ project, params, attempt }) => removeMember(project, params.team, attempt)),
];
