import { shellWord } from '../../links.ts';
import { apiAddress, type Client, type Place } from './client.ts';

// No snippet has a comment, since zsh takes a pasted # for a word.

const BEARER = '-H "Authorization: Bearer $LEDGER_TOKEN"';

function curlTo(place: Place, path: string, first: string, ...options: string[]): string {
  // curl would expand brackets and braces in a host.
  const address = `${/[[{]/.test(place.origin) ? '--globoff ' : ''}${shellWord(apiAddress(place, path))}`;
  return [`curl -sS ${first}`, ...options, address].join(' \\\n  ');
}

function fetchData(place: Place): string {
  return curlTo(place, 'data', '--fail -o data.csv', ...(place.isPrivate ? [BEARER] : []));
}

function sendModels(place: Place, path: string, ...headers: string[]): string {
  const first = '--fail-with-body --data-binary @models.csv';
  return curlTo(place, path, first, BEARER, "-H 'Content-Type: text/csv'", ...headers);
}

/** Without the flag, npx would fetch whatever has that name in the registry. */
const COMMAND = 'npx --no-install reality-ledger';

export const commandLine: Client = {
  id: 'command-line',
  name: 'Command line',
  install: 'npm install --allow-git=root git+REPOSITORY_URL',
  advice:
    'It needs Node 20.19 or later, and reads LEDGER_TOKEN. Run it in the folder where you installed it.',
  adaptive: '--search adaptive',
  snippets(place) {
    const remote = (verb: string, rest: string) =>
      `${COMMAND} ${verb} ${place.slug} ${rest} \\\n  --url ${shellWord(place.origin)}`;
    return {
      data: fetchData(place),
      check: remote('validate', 'models.csv'),
      submit: remote('submit', 'models.csv'),
      verify: `${remote('export', '--out audit')} &&\n${COMMAND} verify audit \\\n  --key ${shellWord(place.key)}`,
    };
  },
};

export const curl: Client = {
  id: 'curl',
  name: 'curl',
  advice: 'It needs curl 7.76 or later. Unlike the clients, it does not check the signed receipt.',
  adaptive: '?search=adaptive',
  snippets: (place) => ({
    data: fetchData(place),
    check: sendModels(place, 'validation'),
    submit: sendModels(place, 'contributions', '-H "Idempotency-Key: $(cksum < models.csv)"'),
  }),
};
