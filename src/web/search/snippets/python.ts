import { apiAddress, type Client, literal, type Place } from './client.ts';

const BEARER = '{"Authorization": "Bearer " + os.environ["LEDGER_TOKEN"]}';

function project({ origin, slug }: Place): string {
  return `ledger = rl.Ledger(${literal(origin)})  # reads LEDGER_TOKEN
project = ledger.project(${literal(slug)})`;
}

/** Read as text, since pandas' own parser can miss a double's last digit, and turns the label 007 into 7. */
function readCsv(source: string, ...options: string[]): string {
  const all = [source, ...options, 'index_col="period"', 'dtype=str'];
  return `pd.read_csv(\n${all.map((line) => `    ${line},\n`).join('')}).astype(float)`;
}

export const python: Client = {
  id: 'python',
  name: 'Python',
  install: 'pip install "reality-ledger[pandas] @ git+REPOSITORY_URL#subdirectory=sdk/python"',
  advice: 'It needs Python 3.10 or later.',
  adaptive: 'adaptive=True',
  snippets: (place) => ({
    data: `${place.isPrivate ? 'import os\n' : ''}import pandas as pd

data = ${readCsv(literal(apiAddress(place, 'data')), ...(place.isPrivate ? [`storage_options=${BEARER}`] : []))}
print(data)`,
    check: `import os
from pathlib import Path
import httpx

reply = httpx.post(
    ${literal(apiAddress(place, 'validation'))},
    content=Path("models.csv").read_bytes(),
    headers=${BEARER},
    timeout=None,
)
print(reply.text)
reply.raise_for_status()`,
    submit: `import pandas as pd
import reality_ledger as rl

models = ${readCsv('"models.csv"')}
${project(place)}
project.submit(models)
print(project.state())`,
    verify: `import reality_ledger as rl

${project(place)}
key = ${literal(place.key)}
print(rl.verify(project.export("audit"), key=key))`,
  }),
};
