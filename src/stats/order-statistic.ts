/** What sorting would put at place `k`, counted from 0, found in linear time by Hoare's (1961) selection. */
export function orderStatistic(values: ArrayLike<number>, k: number): number {
  const rest = new Float64Array(values);
  let [low, high] = [0, rest.length - 1];
  // Values that were arranged to defeat the choice of pivot would take quadratic time, so the rounds are limited.
  for (let round = 0; low < high && round < 32; round++) {
    const pivot = rest[(low + high) >> 1];
    let [i, j] = [low, high];
    while (i <= j) {
      while (precedes(rest[i], pivot)) i++;
      while (precedes(pivot, rest[j])) j--;
      if (i > j) break;
      const moved = rest[i];
      rest[i++] = rest[j];
      rest[j--] = moved;
    }
    if (j < k) low = i;
    if (k < i) high = j;
  }
  if (low < high) rest.subarray(low, high + 1).sort();
  return rest[k];
}

/** The order of a typed array's sort: −0 comes before 0, and NaN last. */
function precedes(a: number, b: number): boolean {
  if (a < b) return true;
  if (a > b) return false;
  return a === b ? 1 / a < 1 / b : !Number.isNaN(a);
}
