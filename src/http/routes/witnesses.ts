import { z } from 'zod';
import { pageQuery, pageSchema } from '../../api/common.ts';
import {
  cosignatureSchema,
  cosignaturesQuerySchema,
  cosignedSchema,
  witnessesSchema,
  witnessIdSchema,
  witnessRequestSchema,
  witnessSchema,
} from '../../api/witnesses.ts';
import { acceptCosignatures } from '../../service/use-cases/cosign.ts';
import { addWitness, removeWitness } from '../../service/use-cases/manage-witnesses.ts';
import { listCosignatures, listWitnesses } from '../../service/use-cases/read-witnesses.ts';
import { type Route, route } from '../route.ts';

const WITNESSES = '/v1/projects/{slug}/witnesses';
const COSIGNATURES = '/v1/projects/{slug}/cosignatures';

export const witnessRoutes: Route[] = [
  route({
    method: 'get',
    path: WITNESSES,
    operationId: 'listWitnesses',
    summary: 'The witnesses that the owner has chosen, and how much of the log they have seen',
    access: 'reader',
    query: pageQuery(),
    reply: witnessesSchema,
  }).answer(({ project, query }) => listWitnesses(project, query)),
  route({
    method: 'post',
    path: WITNESSES,
    operationId: 'addWitness',
    summary: "Accept a witness's cosignatures from now on",
    access: 'owner',
    body: witnessRequestSchema,
    status: 201,
    reply: witnessSchema,
  }).answer(({ project, body, attempt }) => addWitness(project, body.key, attempt)),
  route({
    method: 'delete',
    path: `${WITNESSES}/{id}`,
    operationId: 'removeWitness',
    summary: 'Take no more cosignatures of a witness, and keep those that it gave',
    access: 'owner',
    params: z.object({ id: witnessIdSchema }),
    reply: witnessSchema,
  }).answer(({ project, params, attempt }) => removeWitness(project, params.id, attempt)),
  route({
    method: 'get',
    path: COSIGNATURES,
    operationId: 'listCosignatures',
    summary: "Each witness's earliest cosignature of each size, and its latest, in order of size",
    access: 'reader',
    query: cosignaturesQuerySchema,
    reply: pageSchema(cosignatureSchema),
  }).answer(({ project, query }) => listCosignatures(project, query)),
  route({
    method: 'post',
    path: COSIGNATURES,
    operationId: 'sendCosignature',
    summary: "Bring a checkpoint of this log with listed witnesses' cosignatures",
    access: 'reader',
    body: 'text/plain',
    status: 201,
    reply: cosignedSchema,
  }).answer(({ project, raw }) => acceptCosignatures(project, raw.bytes)),
];
