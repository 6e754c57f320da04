import { z } from 'zod';
import { slugSchema, teamNameSchema } from '../ledger/text.ts';

export const teamRequestSchema = z.strictObject({ name: teamNameSchema });

export const teamTokenSchema = z
  .object({ name: z.string(), token: z.string().describe('Shown once: the server keeps only its hash') })
  .meta({ id: 'TeamToken' });
export type TeamToken = z.infer<typeof teamTokenSchema>;

export const teamSchema = z
  .object({ name: z.string(), active: z.boolean().describe('False once its token is revoked') })
  .meta({ id: 'Team' });
export type Team = z.infer<typeof teamSchema>;

/** From the fewest rights to the most; each includes those before it. */
export const ROLES = ['reader', 'contributor', 'owner'] as const;
export const roleSchema = z.enum(ROLES);
export type Role = z.infer<typeof roleSchema>;

export const namedTokenSchema = z
  .object({
    name: z.string(),
    project: z.string().nullable().describe("Null for all the team's projects"),
    role: roleSchema.describe('The most that it may do'),
    created: z.string(),
    expires: z.string().nullable(),
  })
  .meta({ id: 'NamedToken' });
export type NamedToken = z.infer<typeof namedTokenSchema>;

export const callerSchema = z
  .object({
    team: z.string().nullable(),
    admin: z.boolean(),
    namedToken: namedTokenSchema.optional(),
  })
  .meta({ id: 'Caller' });
export type Caller = z.infer<typeof callerSchema>;

export const memberRequestSchema = z.strictObject({ role: roleSchema });

export const memberSchema = z.object({ team: z.string(), role: roleSchema }).meta({ id: 'Member' });
export type Member = z.infer<typeof memberSchema>;

/** An offset can carry a time of the year 9999 into one that the database cannot read. */
const LATEST = Date.UTC(9999, 0, 1);

export const tokenRequestSchema = z.strictObject({
  name: slugSchema.describe('Unique within the team'),
  project: slugSchema.optional().describe("The one project that it acts in; all the team's by default"),
  role: roleSchema.default('contributor').describe('The most that it may do, and never more than the team'),
  expires: z.iso
    .datetime({
      offset: true,
      abort: true,
      error: 'must be a time with its zone, such as 2030-01-31T00:00:00Z',
    })
    .refine((time) => Date.parse(time) < LATEST, 'must be before the year 9999')
    .optional()
    .describe('When it stops working, such as 2030-01-31T00:00:00Z; never by default'),
});
export type TokenRequest = z.input<typeof tokenRequestSchema>;

export const createdTokenSchema = z
  .object({
    ...namedTokenSchema.shape,
    token: z.string().describe('Shown once: the server keeps only its hash'),
  })
  .meta({ id: 'CreatedToken' });
export type CreatedToken = z.infer<typeof createdTokenSchema>;
