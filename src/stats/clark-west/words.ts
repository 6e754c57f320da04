import { type Found, notice } from '../../notices.ts';
import { percentText, pText } from '../../wording.ts';
import type { Outcome } from '../forecasts/differential.ts';
import { nestedWarnings } from '../forecasts/nested-words.ts';
import type { Subject } from '../forecasts/read.ts';
import { NOT_EQUALITY, scoredText, sentence, varianceWarnings } from '../forecasts/reply.ts';

interface Findings {
  subject: Subject;
  settings: { alpha: number; horizon: number; lags: number; candidateLoss?: string };
  outcome: Outcome;
  meanLoss: { benchmark: number; candidate: number };
  tied: boolean;
}

export function conclusion({ subject, settings, outcome, tied }: Findings): string {
  const { benchmark, candidate } = subject.names;
  const over = `over ${scoredText(subject)}`;
  if (tied)
    return sentence(
      `${over}, ${benchmark} and ${candidate} have the same adjusted loss in every row, so neither is favoured`,
    );
  const level = `at the ${percentText(settings.alpha)} level (${pText(outcome.pValue)})`;
  const opening = `${over}, allowing for the noise of estimation, the test`;
  if (outcome.pValue <= settings.alpha)
    return sentence(`${opening} favours ${candidate} over ${benchmark} ${level}`);
  return `${sentence(`${opening} does not find ${candidate} more accurate than ${benchmark} ${level}`)} ${NOT_EQUALITY}`;
}

export function warnings({ subject, settings, outcome, meanLoss }: Findings): Found {
  return [
    settings.candidateLoss !== undefined &&
      notice(
        'assumes-adjusted-losses',
        `The adjustment cannot be made from losses, so ${subject.names.candidate} was taken to hold squared errors less the squared gap between the two forecasts. If it holds plain squared errors, this is not the Clark-West test: give the forecasts instead.`,
      ),
    settings.horizon > 1 &&
      notice(
        'overlapping-errors',
        `At a horizon of ${settings.horizon} the errors overlap, and the normal approximation can reject too often unless the forecasts are many.`,
      ),
    ...nestedWarnings(subject, { rejected: outcome.pValue <= settings.alpha, meanLoss }),
    ...varianceWarnings(subject.scored.n, settings),
  ];
}
