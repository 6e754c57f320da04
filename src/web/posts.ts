import type { z } from 'zod';
import { InputError } from '../errors.ts';
import { readBody } from '../http/body.ts';
import { parseFields } from '../http/call.ts';
import { problemFor } from '../http/problems.ts';
import { digestOf } from '../ledger/blob.ts';
import { utf8 } from '../log/bytes.ts';
import { type Audience, NO_OPTIONS } from '../notices.ts';
import { type Form, type RawRequest, readForm } from '../requests/form.ts';
import type { Attempt } from '../service/write/idempotency.ts';
import type { Visit } from './visit.tsx';

/** Forms are unpacked on the event loop, so they get a lower limit than the API. */
const UPLOAD_BYTES = 64 * 2 ** 20;
const FORM_BYTES = 2 ** 20;

async function formOf(c: Visit, limit: number): Promise<Form> {
  return readForm(await readBody(c, limit), c.req.header('content-type') ?? '');
}

export async function smallForm<Schema extends z.ZodObject>(
  c: Visit,
  schema: Schema,
): Promise<z.output<Schema>> {
  return parseFields(schema, (await formOf(c, FORM_BYTES)).texts);
}

/**
 * Some things may rightly be sent again, such as a prediction that goes back to its earlier values. So their forms carry
 * a `turn`, which changes whenever the form does. Only the same turn is the same write.
 */
export interface Sending extends Form {
  turn?: string;
}

export type Uploaded = Required<Form>;

/** A form in which a file may be chosen. */
export async function formWithFile(c: Visit): Promise<Sending> {
  const { texts, file } = await formOf(c, UPLOAD_BYTES);
  const turn = texts.turn?.[0];
  delete texts.turn;
  return { texts, file, turn };
}

export function requireFile({ texts, file }: Form): Uploaded {
  if (!file?.bytes.length) throw new InputError('Choose a file that is not empty.');
  return { texts, file };
}

/** The upload as the API would get it: the file as the body, and the fields as the query. */
export function asRawRequest({ file, texts }: Uploaded): RawRequest {
  return { bytes: file.bytes, contentType: 'application/octet-stream', query: { ...texts } };
}

/** The same team sending the same to the same address makes one write, as after a double click or a lost reply. */
export function attemptOf(c: Visit, sent: unknown): Attempt {
  const request = digestOf(utf8(JSON.stringify(sent)));
  return { id: digestOf(utf8(JSON.stringify([c.var.caller.team, c.req.path, request]))), request };
}

/** One sending of a form. `shown` is whatever else it must agree on with an earlier one to be the same. */
export function sendingOf(c: Visit, { file, texts, turn }: Sending, shown?: unknown): Attempt {
  return attemptOf(c, [file && digestOf(file.bytes), texts, turn, shown]);
}

/**
 * A permanent write goes ahead only with the ticket from a preview of this very file and these options.
 * The ticket is also its idempotency key, so sending the same again, as after a lost reply, adds nothing.
 */
export function ticketFor(c: Visit, sent: Sending, shown?: unknown): { confirmed?: Attempt; action: string } {
  const attempt = sendingOf(c, sent, shown);
  return {
    confirmed: c.req.query('ticket') === attempt.request ? attempt : undefined,
    action: `${c.req.path}?ticket=${attempt.request}`,
  };
}

/** Runs a post, and hands a refusal back to the form that it came from. The server's own failures go on up. */
export async function orRefusal(
  work: () => Promise<Response>,
  again: (detail: string, status: number) => Response | Promise<Response>,
  audience: () => Audience = () => NO_OPTIONS,
): Promise<Response> {
  try {
    return await work();
  } catch (error) {
    const { status, detail } = problemFor(error, audience());
    if (status === 500) throw error;
    return again(detail, status);
  }
}
