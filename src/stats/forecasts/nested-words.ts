import { type Found, notice } from '../../notices.ts';
import type { Subject } from './read.ts';
import { sentence } from './reply.ts';

/** Tests of nested models ask about the models with their true coefficients, not about the forecasts as made. */
export function nestedHypotheses({ names }: Pick<Subject, 'names'>): { null: string; alternative: string } {
  const { benchmark, candidate, actual = 'the target' } = names;
  const claim = (relation: string) =>
    sentence(
      `with true coefficients, ${candidate} forecasts ${actual} ${relation} ${benchmark}, in mean squared error`,
    );
  return { null: claim('no better than'), alternative: claim('better than') };
}

export function nestedWarnings(
  { names, resolved }: Subject,
  { rejected, meanLoss }: { rejected: boolean; meanLoss: { benchmark: number; candidate: number } },
): Found {
  return [
    resolved.split === undefined &&
      notice(
        'assumes-nested',
        `The test assumes that ${names.candidate} comes from an estimated model that nests the one behind ${names.benchmark}, which the columns cannot show. For other forecasts, use diebold-mariano.`,
      ),
    rejected &&
      meanLoss.candidate >= meanLoss.benchmark &&
      notice(
        'no-gain-in-sample',
        `The forecasts of ${names.candidate} were no more accurate than those of ${names.benchmark} in this sample. The rejection concerns the model with its true coefficients, not the forecasts as made.`,
      ),
  ];
}
