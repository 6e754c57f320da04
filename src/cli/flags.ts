import { type Command, Option } from 'commander';
import { z } from 'zod';
import { fieldsOf, valueFromText } from '../api/fields.ts';
import { conform } from '../ledger/json.ts';
import { InputError } from '../stats/errors.ts';

export type Flags = Record<string, unknown>;

function flagName(field: string): string {
  return field.replace(/(?<=[a-z\d])[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** Gives a command a flag for each field of a schema that it has no flag for yet. */
export function addFlags(command: Command, ...schemas: z.ZodObject[]): Command {
  for (const field of schemas.flatMap(fieldsOf)) {
    const name = flagName(field.name);
    if (command.options.some((option) => option.long === `--${name}`)) continue;
    const notes = [
      field.choices.join(', '),
      field.required ? 'required' : '',
      field.default === undefined || String(field.default) === '' ? '' : `default ${field.default}`,
    ].filter(Boolean);
    const help = notes.length ? `${field.description} (${notes.join('; ')})`.trim() : field.description;
    if (field.types.includes('boolean')) {
      command.option(`--${name}`, help);
      if (field.default === true) command.option(`--no-${name}`, `The opposite of --${name}`);
    } else {
      const option = new Option(`--${name} <${field.types.includes('array') ? 'list' : 'value'}>`, help);
      command.addOption(option.argParser((text, earlier: string[] = []) => [...earlier, text]));
    }
  }
  return command;
}

/** The flags that belong to a schema, checked by it. */
export function parseFlags<Schema extends z.ZodObject>(schema: Schema, flags: Flags): z.output<Schema> {
  const values: Flags = {};
  for (const field of fieldsOf(schema)) {
    const given = flags[field.name];
    const choices = field.choices.length ? `: one of ${field.choices.join(', ')}` : '';
    if (given === undefined && field.required)
      throw new InputError(`--${flagName(field.name)} is required${choices}`);
    if (given !== undefined) values[field.name] = Array.isArray(given) ? valueFromText(field, given) : given;
  }
  return conform(z.object(schema.shape), values) as z.output<Schema>;
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,10}$/.test(text)) throw new InputError(`${JSON.stringify(text)} is not a whole number`);
  return Number(text);
}
