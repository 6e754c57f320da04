import { z } from 'zod';
import { indexSchema, pageSchema, stateQuerySchema } from '../../api/common.ts';
import { ofAnyKind } from '../../api/kinds.ts';
import {
  consistencyQuerySchema,
  consistencySchema,
  entriesQuerySchema,
  receiptSchema,
  sizeQuerySchema,
} from '../../api/log.ts';
import { digestSchema } from '../../ledger/blob.ts';
import { readEntryBytes } from '../../service/log/entries.ts';
import { readCheckpoint, readConsistency, readKey, readReceipt } from '../../service/log/proofs.ts';
import { listEntries, readStateOf, streamBlob } from '../../service/use-cases/read-log.ts';
import { type Route, route } from '../route.ts';

const read = { method: 'get', access: 'reader' } as const;
const params = z.object({ index: indexSchema });
const TEXT = 'text/plain; charset=utf-8';
const BYTES = 'application/octet-stream';

export const logRoutes: Route[] = [
  route({
    ...read,
    path: '/v1/projects/{slug}/state',
    operationId: 'getState',
    summary: 'The p-values, now or at an earlier size',
    query: stateQuerySchema,
    reply: ofAnyKind('state'),
  }).answer(({ project, query }) => readStateOf(project, query)),
  route({
    ...read,
    path: '/v1/projects/{slug}/entries',
    operationId: 'listEntries',
    summary: 'The entries in order, each with the p-value after it',
    query: entriesQuerySchema,
    reply: pageSchema(ofAnyKind('entryRow')),
  }).answer(({ project, query }) => listEntries(project, query)),
  route({
    ...read,
    path: '/v1/projects/{slug}/entries/{index}',
    operationId: 'getEntry',
    summary: "An entry's exact bytes; entry 0 is the project",
    params,
    reply: 'application/json',
  }).answer(({ project, params }) => readEntryBytes(project, params.index)),
  route({
    ...read,
    path: '/v1/projects/{slug}/entries/{index}/receipt',
    operationId: 'getReceipt',
    summary: 'An entry with its inclusion proof and a checkpoint',
    params,
    query: sizeQuerySchema,
    reply: receiptSchema,
  }).answer(({ project, params, query }) => readReceipt(project, params.index, query.size)),
  route({
    ...read,
    path: '/v1/projects/{slug}/checkpoint',
    operationId: 'getCheckpoint',
    summary: "The log's size and root, as a signed note",
    query: sizeQuerySchema,
    reply: TEXT,
  }).answer(({ project, query }) => readCheckpoint(project, query.size)),
  route({
    ...read,
    path: '/v1/projects/{slug}/consistency',
    operationId: 'getConsistency',
    summary: 'Proof that the log only grew between two sizes',
    query: consistencyQuerySchema,
    reply: consistencySchema,
  }).answer(({ project, query }) => readConsistency(project, query)),
  route({
    ...read,
    path: '/v1/projects/{slug}/key',
    operationId: 'getKey',
    summary: "The log's verifier key",
    reply: TEXT,
  }).answer(({ project }) => readKey(project)),
  route({
    ...read,
    path: '/v1/projects/{slug}/blobs/{sha256}',
    operationId: 'getBlob',
    summary: 'Bulk data that an entry names',
    params: z.object({ sha256: digestSchema }),
    reply: BYTES,
  }).answer(({ project, params }) => streamBlob(project, params.sha256)),
];
