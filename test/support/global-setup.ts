/** A developer's shell may point at a real ledger. No test, nor any process it starts, may inherit that. */
export function setup() {
  for (const name of Object.keys(process.env)) {
    if (name === 'DATABASE_URL' || name.startsWith('LEDGER_')) delete process.env[name];
  }
}
