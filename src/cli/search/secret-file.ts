import { existsSync } from 'node:fs';
import { InputError } from '../../errors.ts';
import { checkSecret, type Secret } from '../../exchange/search/secret.ts';
import { canonicalJson, parseJson } from '../../ledger/json.ts';
import { utf8 } from '../../log/bytes.ts';
import { keptSecret } from '../../store/durable-files.ts';
import { readInput } from '../files.ts';

export async function readSecret(path: string): Promise<Secret> {
  return checkSecret(parseJson(await readInput(path), path), path);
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
      if (canonicalJson(checkSecret(parseJson(utf8(kept), path), path)) !== canonicalJson(secret)) {
        throw new InputError(`${path} holds the secret of other models; keep it, and name a new file`);
      }
    },
  };
}
