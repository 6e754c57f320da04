import { existsSync } from 'node:fs';
import { type Secret, secretSchema } from '../../sdk/seal.ts';
import { conform, parseJson } from '../ledger/json.ts';
import { keptSecret } from '../service/data-folder.ts';
import { InputError } from '../stats/errors.ts';
import { readInput } from './files.ts';

export async function readSecret(path: string): Promise<Secret> {
  return conform(secretSchema, parseJson(await readInput(path), path), `${path} is not a sealing secret`);
}

/** A secret is never overwritten. One that is already there must be for the same models, which resumes their submission. */
export async function secretAt(
  path: string,
): Promise<{ secret?: Secret; saveSecret(secret: Secret): Promise<void> }> {
  return {
    secret: existsSync(path) ? await readSecret(path) : undefined,
    async saveSecret(secret) {
      const text = JSON.stringify(secret);
      const kept = await keptSecret(path, () => text).catch((error: NodeJS.ErrnoException) => {
        throw new InputError(`cannot save the secret to ${path} (${error.code}), so nothing was sent`);
      });
      if (
        JSON.stringify(conform(secretSchema, JSON.parse(kept))) !== JSON.stringify(secretSchema.parse(secret))
      ) {
        throw new InputError(`${path} holds the secret of other models; keep it, and name a new file`);
      }
    },
  };
}
