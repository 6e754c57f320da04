import type { Command } from 'commander';
import { z } from 'zod';
import { InputError } from '../errors.ts';
import { conform } from '../ledger/json.ts';
import type { Audience, Remedy } from '../notices.ts';
import { fieldsOf, valueFromText } from '../requests/fields.ts';

export type Flags = Record<string, unknown>;

function flagName(field: string): string {
  return field.replace(/(?<=[a-z\d])[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function asFlag({ option, value }: Remedy): string {
  if (typeof value === 'boolean') return `--${value ? '' : 'no-'}${flagName(option)}`;
  return `--${flagName(option)}${value === undefined ? '' : ` ${value}`}`;
}

let running: Command | undefined;

/** `check` is bundled apart with its own copy of this module, so the program and the command each call this. */
export function setRunning(command: Command): void {
  running = command;
}

/** The command that is running, which is told only of its own flags. */
export function commandAudience(): Audience {
  const accepts = running?.options.map((option) => option.attributeName()) ?? [];
  return { accepts, given: running?.opts(), spell: asFlag };
}

/** Gives a command a flag for each field of a schema that it has no flag for yet. */
export function addFlags(command: Command, ...schemas: z.ZodObject[]): Command {
  for (const field of schemas.flatMap(fieldsOf)) {
    const name = flagName(field.name);
    if (command.options.some((option) => option.long === `--${name}`)) continue;
    const notes = [
      field.choices.join(', '),
      field.required ? 'required' : '',
      field.default === undefined || field.default === false || String(field.default) === ''
        ? ''
        : `default ${field.default}`,
    ].filter(Boolean);
    const help = notes.length ? `${field.description} (${notes.join('; ')})`.trim() : field.description;
    if (field.types.join() === 'boolean') {
      command.option(`--${name}`, help);
      if (field.default !== false)
        command.addOption(
          command.createOption(`--no-${name}`, `The opposite of --${name}`).hideHelp(field.default !== true),
        );
    } else {
      const option = command.createOption(
        `--${name} <${field.types.includes('array') ? 'list' : 'value'}>`,
        help,
      );
      command.addOption(option.argParser((text, earlier: string[] = []) => [...earlier, text]));
    }
  }
  return command;
}

/** The values of the flags that were given and belong to a schema, unchecked and without defaults. */
export function givenFlags(schema: z.ZodObject, flags: Flags): Flags {
  const values: Flags = {};
  for (const field of fieldsOf(schema)) {
    const given = flags[field.name];
    if (given !== undefined) values[field.name] = Array.isArray(given) ? valueFromText(field, given) : given;
  }
  return values;
}

/** Those of a schema's flags that were given, as they are spelled. */
export function flagsAmong(schema: z.ZodObject, flags: Flags): string[] {
  return Object.keys(givenFlags(schema, flags)).map((field) => `--${flagName(field)}`);
}

/** The flags that belong to a schema, checked by it. */
export function parseFlags<Schema extends z.ZodObject>(schema: Schema, flags: Flags): z.output<Schema> {
  const missing = fieldsOf(schema).find((field) => field.required && flags[field.name] === undefined);
  if (missing) {
    const choices = missing.choices.length ? `: one of ${missing.choices.join(', ')}` : '';
    throw new InputError(`--${flagName(missing.name)} is required${choices}`);
  }
  return conform(z.object(schema.shape), givenFlags(schema, flags)) as z.output<Schema>;
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,10}$/.test(text)) throw new InputError(`${JSON.stringify(text)} is not a whole number`);
  return Number(text);
}
