import type { Witnesses } from '../../api/witnesses.ts';
import { shellWord } from '../links.ts';

const MORE = ' \\\n  ';

export function verifyCommand(slug: string, witnesses: Witnesses['items']): string {
  const within = witnesses[0].witnessed.lateness === undefined ? '' : ' --within 0';
  const keys = witnesses.map(({ key }) => `--witness ${shellWord(key)}`);
  return [`reality-ledger verify ${slug}-export.zip${within}`, ...keys].join(MORE);
}

export function witnessCommands({ slug, url, logKey }: Record<'slug' | 'url' | 'logKey', string>): string {
  const run = [
    `reality-ledger witness run ${slug} --url ${shellWord(url)}`,
    `--log-key ${shellWord(logKey)}`,
    '--state witness-state --key-file witness.key --follow',
  ];
  return `reality-ledger witness keygen YOUR.NAME --out witness.key\n${run.join(MORE)}`;
}
