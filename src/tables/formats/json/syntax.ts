import { InputError } from '../../../errors.ts';
import { quote } from '../../../wording.ts';
import { lineAt } from '../text.ts';

/** JSON.parse, except that Python's NaN is a missing value and a repeated key is refused, not overwritten. */
export function parseJson(text: string): unknown {
  const strict = /NaN|Infinity/.test(text) ? withoutPythonConstants(text) : text;
  let value: unknown;
  try {
    value = JSON.parse(strict);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    const position = /position (\d+)/.exec(cause);
    const line = lineAt(strict, position ? Number(position[1]) : strict.length);
    const place = position || /end of/.test(cause) ? ` at line ${line}` : '';
    throw new InputError(`The file is not valid JSON${place}: ${cause.replace(/\s+/g, ' ')}.`);
  }
  refuseRepeatedKeys(strict);
  return value;
}

function withoutPythonConstants(text: string): string {
  const parts: string[] = [];
  let copied = 0;
  forEachToken(text, /"|NaN|Infinity/g, (token, start) => {
    if (token[0] === '"') return;
    parts.push(text.slice(copied, start), token === 'NaN' ? 'null' : '1e999');
    copied = start + token.length;
  });
  return parts.join('') + text.slice(copied);
}

function refuseRepeatedKeys(text: string): void {
  const openObjects: Set<string>[] = [];
  let lastString = '';
  forEachToken(text, /["{}:]/g, (token, start) => {
    if (token === '{') openObjects.push(new Set());
    else if (token === '}') openObjects.pop();
    else if (token !== ':') lastString = token;
    else {
      const key: string = lastString.includes('\\') ? JSON.parse(lastString) : lastString.slice(1, -1);
      const keys = openObjects[openObjects.length - 1];
      if (keys.has(key))
        throw new InputError(`The name ${quote(key)} is repeated at line ${lineAt(text, start)}.`);
      keys.add(key);
    }
  });
}

/** Visits each match outside strings. A match of a quotation mark stands for the whole string that it opens. */
function forEachToken(text: string, pattern: RegExp, visit: (token: string, start: number) => void): void {
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (match[0] === '"') {
      let end = match.index + 1;
      while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
      pattern.lastIndex = end + 1;
    }
    visit(text.slice(match.index, pattern.lastIndex), match.index);
  }
}
