/** All that a snippet is filled in with. Titles and labels are users' text, and stay out of code. */
export interface Place {
  /** From the Host header, which may hold quotes and dollar signs. */
  origin: string;
  slug: string;
  isPrivate: boolean;
  /** The log's verifier key. */
  key: string;
}

export type Step = 'data' | 'check' | 'submit' | 'verify';

/** One way of working with a project from code. */
export interface Client {
  id: string;
  name: string;
  install?: string;
  /** What it needs, and how its snippets are run. */
  advice: string;
  /** What to add to a submission to say that the search was adaptive. */
  adaptive: string;
  snippets(place: Place): Partial<Record<Step, string>>;
}

/** A string for Python or TypeScript, which both read JSON's escapes. */
export function literal(text: string): string {
  return JSON.stringify(text);
}

export function apiAddress({ origin, slug }: Place, path: string): string {
  return `${origin}/v1/projects/${slug}/${path}`;
}
