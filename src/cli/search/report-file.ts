import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { type GroupedResult, isGrouped } from '../../analysis/groups.ts';
import type { AnyResult } from '../../analysis/registry.ts';
import type { Variant } from '../../analysis/search/reality-check/checked-table.ts';
import type { Result } from '../../analysis/search/reality-check/schemas.ts';
import { Trace } from '../../analysis/search/reality-check/trace.ts';
import { InputError } from '../../errors.ts';
import type { Reading } from '../../tables/reading.ts';
import { renderReport } from '../../web/search/report.tsx';
import { causeOf } from '../files.ts';
import { say } from '../output.ts';

export interface Reporter extends Pick<Variant, 'watch'> {
  write(reply: AnyResult | GroupedResult, reading?: Reading): Promise<void>;
}

/** Follows a check of `file`, then writes its report. */
export function reportTo(path: string, file: string): Reporter {
  // Otherwise `--report returns.csv`, with the names swapped, would overwrite the data.
  if (!/\.html?$/i.test(path)) throw new InputError(`--report: ${JSON.stringify(path)} must end in .html`);
  const traces: Trace[] = [];
  return {
    watch(search) {
      const trace = new Trace(search);
      traces.push(trace);
      return (scores) => trace.add(scores);
    },
    async write(reply, reading) {
      const results = isGrouped(reply) ? reply.groups : [{ ...reply, group: undefined }];
      const html = renderReport({
        fileName: file === '-' ? 'standard input' : basename(file),
        reading,
        notices: isGrouped(reply) ? reply.notices : [],
        runs: results.map(({ group, ...result }, k) => ({
          trace: traces[k],
          result: result as unknown as Result,
          group: isGrouped(reply) ? `${reply.by}: ${group}` : undefined,
        })),
      });
      await writeFile(path, html).catch((error) => {
        throw new InputError(`cannot write ${path}: ${causeOf(error)}`);
      });
      say(`Wrote ${path}.`);
    },
  };
}
