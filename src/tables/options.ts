import { z } from 'zod';
import type { InputError } from '../errors.ts';
import type { Gaps } from '../stats/testing/dataset.ts';
import type { Unit } from './dates/spelling.ts';

export const formatSchema = z.enum(['csv', 'json', 'npy', 'xlsx', 'parquet']);
export const delimiterSchema = z.enum(['comma', 'semicolon', 'tab', 'pipe', 'space']);
export const decimalSchema = z.enum(['point', 'comma']);
export const dateOriginSchema = z.enum(['excel', 'excel1904', 'stata', 'unix', 'none']);
export const dateOrderSchema = z.enum(['mdy', 'dmy']);

/** Query parameters and command-line flags are generated from these fields, so their types stay flat. */
export const readOptionsSchema = z.object({
  format: formatSchema.optional().describe('File format; found from the content by default'),
  sheet: z
    .string()
    .optional()
    .describe(
      "A workbook's sheet, by name or number; by default the first with 8 rows of numbers, or else the one with most",
    ),
  encoding: z.string().optional().describe('Encoding of text that is not Unicode, such as windows-1250'),
  delimiter: delimiterSchema.optional().describe('What separates the cells of a text file'),
  decimal: decimalSchema.optional().describe('The decimal mark: point for 1,234.5, comma for 1.234,5'),
  headerLine: z.int().min(0).optional().describe('The line that holds the column names; 0 if there is none'),
  headerRows: z.int().min(1).max(10).optional().describe('How many rows together name the columns'),
  lastLine: z.int().min(1).optional().describe('The last line of the table'),
  periodColumn: z.string().optional().describe('The column that holds the periods, or "none"'),
  modelColumn: z.string().optional().describe('In a long table, the column that names the models'),
  valueColumn: z.string().optional().describe('In a long table, the column of values'),
  dateOrigin: dateOriginSchema.optional().describe('What dates written as counts of days count from'),
  dateOrder: dateOrderSchema.optional().describe('Whether 01/02/2024 is 2 January (mdy) or 1 February (dmy)'),
  zone: z
    .string()
    .optional()
    .describe('The time zone in which stamps are read, such as Asia/Tokyo, +09:00 or UTC'),
  missing: z.array(z.number()).optional().describe('Numbers that stand for a missing value, such as -99.99'),
  earliestYear: z
    .int()
    .min(1000)
    .max(9900)
    .optional()
    .describe('Two-digit years fall in the hundred years that start here'),
  columns: z.array(z.string()).optional().describe('Read only these columns, in this order'),
  where: z.array(z.string()).optional().describe('Read only the rows with COLUMN=VALUE; may be repeated'),
  from: z.string().optional().describe('The first period to keep, such as 1999, 1999-01 or 1999-01-04'),
  to: z.string().optional().describe('The last period to keep'),
  price: z
    .string()
    .optional()
    .describe(
      'A column of prices, to be read as simple returns. It is the target, where one is needed and none is named',
    ),
  dropMissing: z.boolean().optional().describe('Leave out rows in which any column read has no value'),
});

export type ReadOptions = z.infer<typeof readOptionsSchema>;
export type TableOptions = ReadOptions & {
  /** Keeps that many rows before `from`, as far as the file has them, for an adjustment that uses them up. */
  leadRows?: number;
  /**
   * Given by a caller that takes every other column for a model: the columns that its options name, such as the target.
   * They are never set aside, and a long table may repeat them beside each model's value.
   */
  named?: readonly string[];
  /** Which of those are the target and the risk-free rate. */
  parts?: { target?: string; riskFree?: string | number };
  /** Gives each group of a long table every model that any has, in one order, so that the groups can be stacked. */
  sameModels?: boolean;
  /** What will be done to the series once they are read. */
  levels?: boolean;
  gaps?: Gaps;
  /** Several columns to read as `price` reads one. */
  prices?: readonly string[];
  /** The groups of rows are one panel's series, so their periods are read together. */
  isPanel?: boolean;
  /** What came of that. */
  shared?: SharedPeriods;
  /** The column of periods, if it is also one by which rows are grouped: each period's rows are then a cluster. */
  clusters?: string;
  /** Is told of each group of rows that cannot be read, and the others are read all the same. */
  onRefusal?(keys: string[], error: InputError): void;
  /** Gives times as their own clocks showed them, and not in UTC, to match periods that have no zone. */
  localClock?: boolean;
  /** May be told how many rows to expect, before they are read. */
  onRows?(rows: number): void;
  /** Gives the memory for the numbers, such as some that threads can share. */
  allocate?(bytes: number): ArrayBufferLike;
};
/** The period that each label of a panel stands for, and what is known of them all. */
export interface SharedPeriods {
  byLabel: ReadonlyMap<string | number, string>;
  list: { kind: Unit | 'label'; dateOrder?: DateOrder; dateOrigin?: DateOrigin };
}
export type Format = z.infer<typeof formatSchema>;
export type Delimiter = z.infer<typeof delimiterSchema>;
export type Decimal = z.infer<typeof decimalSchema>;
export type DateOrigin = z.infer<typeof dateOriginSchema>;
export type DateOrder = z.infer<typeof dateOrderSchema>;
export type DateOptions = Pick<ReadOptions, 'dateOrder' | 'earliestYear'>;
