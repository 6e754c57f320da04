import { type Notice, render } from '../src/notices.ts';

export interface WarningOptions {
  /** Called before anything is sent; throw to stop. By default the warning goes to the console. */
  onWarning?(warning: string, notice: Notice): void | Promise<void>;
}

export async function warnOf(
  notices: readonly Notice[],
  { onWarning = (warning) => console.warn(warning) }: WarningOptions,
): Promise<void> {
  for (const said of notices) await onWarning(render(said), said);
}
