import { conform } from '../ledger/json.ts';
import { valuesFromText } from '../requests/fields.ts';
import type { Settings } from '../service/ledger.ts';
import { settingsSchema } from '../service/ledger.ts';

/** `teamRate` comes from LEDGER_TEAM_RATE, and so on. An empty value counts as unset. */
export function settingsFrom(env: NodeJS.ProcessEnv): Settings {
  const given = Object.entries(settingsSchema.shape).flatMap(([name, schema]) => {
    const variable = `LEDGER_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
    const text = env[variable];
    return text
      ? [[name, conform(schema, valuesFromText(settingsSchema, { [name]: [text] })[name], variable)]]
      : [];
  });
  return settingsSchema.parse(Object.fromEntries(given));
}
