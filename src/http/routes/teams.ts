import { z } from 'zod';
import { pageQuery, pageSchema } from '../../api/common.ts';
import {
  callerSchema,
  createdTokenSchema,
  namedTokenSchema,
  teamRequestSchema,
  teamSchema,
  teamTokenSchema,
  tokenRequestSchema,
} from '../../api/teams.ts';
import { slugSchema, teamNameSchema } from '../../ledger/text.ts';
import { createTeam, listTeams, replaceToken, revokeToken } from '../../service/use-cases/manage-teams.ts';
import {
  createNamedToken,
  listNamedTokens,
  revokeNamedToken,
} from '../../service/use-cases/manage-tokens.ts';
import { type Route, route } from '../route.ts';

const params = z.object({ team: teamNameSchema });

export const teamRoutes: Route[] = [
  route({
    method: 'post',
    path: '/v1/teams',
    operationId: 'createTeam',
    summary: 'Create a team and its token',
    access: 'admin',
    body: teamRequestSchema,
    status: 201,
    reply: teamTokenSchema,
  }).answer((call) => createTeam(call, call.body.name)),
  route({
    method: 'get',
    path: '/v1/teams',
    operationId: 'listTeams',
    summary: 'List the teams',
    access: 'admin',
    query: pageQuery(),
    reply: pageSchema(teamSchema),
  }).answer(({ ledger, caller, query }) => listTeams(ledger, caller, query)),
  route({
    method: 'post',
    path: '/v1/teams/{team}/token',
    operationId: 'replaceToken',
    summary: "Replace a team's token and revoke its named ones, as that team or the admin",
    access: 'token',
    params,
    status: 201,
    reply: teamTokenSchema,
  }).answer((call) => replaceToken(call, call.params.team)),
  route({
    method: 'delete',
    path: '/v1/teams/{team}/token',
    operationId: 'revokeToken',
    summary: "Revoke a team's token and its named ones, as that team or the admin",
    access: 'token',
    params,
    reply: teamSchema,
  }).answer((call) => revokeToken(call, call.params.team)),
  route({
    method: 'get',
    path: '/v1/me',
    operationId: 'whoAmI',
    summary: 'Whose token this is',
    access: 'token',
    reply: callerSchema,
  }).answer(({ caller }) => ({ team: caller.team, admin: caller.admin, namedToken: caller.namedToken })),

  route({
    method: 'post',
    path: '/v1/teams/{team}/tokens',
    operationId: 'createNamedToken',
    summary: "Make a token that is limited in project, role or time, with the team's own token",
    access: 'team',
    params,
    body: tokenRequestSchema,
    status: 201,
    reply: createdTokenSchema,
  }).answer((call) => createNamedToken(call, call.params.team, call.body)),
  route({
    method: 'get',
    path: '/v1/teams/{team}/tokens',
    operationId: 'listNamedTokens',
    summary: "List a team's named tokens, with its own token or the admin's",
    access: 'token',
    params,
    query: pageQuery(),
    reply: pageSchema(namedTokenSchema),
  }).answer((call) => listNamedTokens(call, call.params.team, call.query)),
  route({
    method: 'delete',
    path: '/v1/teams/{team}/tokens/{name}',
    operationId: 'revokeNamedToken',
    summary: "Revoke one named token, with itself, the team's own token or the admin's",
    access: 'token',
    params: params.extend({ name: slugSchema }),
    reply: namedTokenSchema,
  }).answer((call) => revokeNamedToken(call, call.params.team, call.params.name)),
];
