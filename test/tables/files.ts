import { expect } from 'vitest';
import { readTable } from '../../src/tables/read.ts';
import type { Table } from '../../src/tables/table.ts';

export type Options = Parameters<typeof readTable>[1];

export const read = (text: string, options?: Options) => readTable(new TextEncoder().encode(text), options);

export function contentOf({ periods, columns }: Table) {
  return { periods, ...Object.fromEntries(columns.map(({ name, values }) => [name, [...values]])) };
}

export const refusal = (message: RegExp) => ({ name: 'InputError', message: expect.stringMatching(message) });

export function npy(descr: string, shape: number[], data: ArrayBufferView, fortran = false, version = 1) {
  const dictionary = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')},), }`;
  const length = version === 1 ? [118, 0] : [116, 0, 0, 0];
  return Buffer.concat([
    Buffer.from('\x93NUMPY', 'latin1'),
    Buffer.from([version, 0, ...length]),
    Buffer.from(`${dictionary.padEnd(length[0] - 1)}\n`),
    new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
  ]);
}
