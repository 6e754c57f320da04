import { apiAddress, type Client, literal, type Place } from './client.ts';

const BEARER = `, {
  headers: { authorization: "Bearer " + process.env.LEDGER_TOKEN },
}`;

function ledger({ origin }: Place): string {
  return `const ledger = new LedgerClient({ url: ${literal(origin)} }); // reads LEDGER_TOKEN`;
}

function withModels(place: Place): string {
  return `import { readFile } from "node:fs/promises";
import { LedgerClient } from "reality-ledger/sdk";

${ledger(place)}
const file = await readFile("models.csv");`;
}

export const typescript: Client = {
  id: 'typescript',
  name: 'TypeScript',
  install: 'npm install --allow-git=root git+REPOSITORY_URL tsx',
  advice: 'It needs Node 20.19 or later. Save a snippet as step.mts, and run it with npx tsx step.mts.',
  adaptive: '{ search: "adaptive" }',
  snippets: (place) => ({
    data: `import { writeFile } from "node:fs/promises";

const reply = await fetch(${literal(apiAddress(place, 'data'))}${place.isPrivate ? BEARER : ''});
if (!reply.ok) throw new Error(await reply.text());
await writeFile("data.csv", Buffer.from(await reply.arrayBuffer()));`,
    check: `${withModels(place)}
console.log(await ledger.validateFile(${literal(place.slug)}, file));`,
    submit: `${withModels(place)}
const { state } = await ledger.submitFile(${literal(place.slug)}, file);
console.log(state.verdict);`,
    verify: `import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { LedgerClient, verifyExport } from "reality-ledger/sdk";

${ledger(place)}
const files = new Map();
for await (const { path, content } of ledger.exportProject(${literal(place.slug)}))
  files.set(path, await buffer(Readable.from(content)));
const key = ${literal(place.key)};
const audit = await verifyExport((path) => files.get(path), { key });
console.log(audit.states.map((state) => state.verdict));`,
  }),
};
