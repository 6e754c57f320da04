/** Users' text cut to fit. It keeps both ends, since the values of a grid often differ only in the last letters. */
export function shortened(text: string, letters: number): string {
  const points = [...text];
  if (points.length <= letters) return text;
  const tail = Math.floor(letters / 3);
  return `${points.slice(0, letters - tail - 1).join('')}…${points.slice(-tail).join('')}`;
}
