const LONGEST_QUOTE = 60;

/** A user's text inside a message: quoted, on one line, and short. */
export function quote(text: string | number): string {
  const whole = String(text);
  return JSON.stringify(whole.length > LONGEST_QUOTE ? `${whole.slice(0, LONGEST_QUOTE)}…` : whole);
}

export function quoteSome(texts: readonly string[], most = 20): string {
  const shown = texts.slice(0, most).map(quote).join(', ');
  return texts.length > most ? `${shown} and ${texts.length - most} more` : shown;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${count === 1 ? noun : `${noun.replace(/ry$/, 'rie')}s`}`;
}
