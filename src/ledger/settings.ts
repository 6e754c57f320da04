import { z } from 'zod';
import { INPUTS } from '../stats/snooping/study/inputs.ts';
import { MEASURE_NAMES } from '../stats/snooping/study/measures.ts';
import { lineSchema, proseSchema } from './text.ts';

// The settings that projects of every kind, and the tests, spell alike.

export const inputSchema = z.enum(INPUTS);

export const measureSchema = z.enum(MEASURE_NAMES);

export const rngSchema = z.enum(['seedrandom', 'ran2']);

export const seedSchema = z.union([z.int(), lineSchema], 'must be an integer or one line of text');

/** The descriptive fields of Appendix A in Sullivan, Timmermann and White, less the contact details. */
export const descriptionShape = {
  description: proseSchema.optional().describe('What the project is searching for'),
  initiators: proseSchema.optional().describe('Who began the project'),
  initiationDate: lineSchema.optional().describe('When the project began'),
  dataSetName: proseSchema.optional().describe('Name or address of the shared data set'),
  dataSetDescription: proseSchema.optional().describe('What the data set holds'),
  startDate: lineSchema.optional().describe('Date or identifier of the first test period'),
  endDate: lineSchema.optional().describe('Date or identifier of the last test period'),
  benchmarkName: lineSchema.optional().describe("The benchmark model's name"),
  benchmarkSpecification: proseSchema.optional().describe('What the benchmark does'),
  benchmarkEstimationMethod: proseSchema.optional().describe('How the benchmark is estimated'),
};
