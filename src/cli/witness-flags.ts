import type { Command } from 'commander';
import { z } from 'zod';
import { type WitnessOptions, witnessOptionsSchema } from '../../sdk/verify/witnesses.ts';
import { fromUtf8 } from '../log/bytes.ts';
import { notesInFile } from '../log/cosignature.ts';
import { readInput } from './files.ts';
import { type Flags, parseFlags } from './flags.ts';

export const WITNESS_FLAGS = z.object({
  witness: z.array(z.string()).optional().describe('The verifier keys of the witnesses that you trust'),
  ...witnessOptionsSchema.shape,
  cosignatures: z
    .array(z.string())
    .optional()
    .describe("A file of cosignatures that a witness kept itself, to add to the export's"),
});

export async function witnessOptions(flags: Flags): Promise<WitnessOptions> {
  // A key or a file's name may hold a comma, so neither is split as other lists are.
  const { witness, cosignatures: files } = flags as Record<string, string[] | undefined>;
  const options = parseFlags(witnessOptionsSchema, flags);
  const notes = files?.map(async (file) => notesInFile(fromUtf8(await readInput(file)), file));
  return { ...options, witnesses: witness, cosignatures: notes && (await Promise.all(notes)).flat() };
}

/** Lets `--witness` take several keys in a row. */
export function withManyWitnesses(command: Command): Command {
  for (const option of command.options) if (option.long === '--witness') option.variadic = true;
  return command;
}
