import { z } from 'zod';
import { digestSchema } from '../../ledger/blob.ts';
import { ledgerFormatSchema, requireKnownFormat } from '../../ledger/formats.ts';
import { conform } from '../../ledger/json.ts';
import { paramsSchema } from '../../ledger/params.ts';

/** What opens the commitments. Keep it with the series: without both, a contribution can never be revealed. */
export const secretSchema = z.object({
  format: ledgerFormatSchema,
  parts: z.array(
    z.object({
      commitment: digestSchema,
      salt: digestSchema,
      heldSalt: digestSchema.optional(),
      models: z.array(z.tuple([z.string(), digestSchema, paramsSchema.optional()])),
    }),
  ),
});

export type Secret = z.infer<typeof secretSchema>;

/** Checks a secret that a user kept. `what` names it in messages. */
export function checkSecret(value: unknown, what: string): Secret {
  requireKnownFormat((value as Partial<Secret> | null)?.format, what);
  return conform(secretSchema, value, `${what} is not a sealing secret`);
}
