const GROUP_SIZE = 48;

/**
 * Returns the average of a row over the survivors, for a set that only shrinks and keeps its order.
 *
 * Subtracting a leaver from a running total would leave its rounding behind, enough to swamp the rest if it
 * was in the wrong units. So the rows are summed in groups, and only a leaver's group is summed afresh.
 */
export function survivorsAverage<Member>(
  all: readonly Member[],
  rowOf: (member: Member) => Float64Array,
): (survivors: readonly Member[]) => Float64Array {
  const { length } = rowOf(all[0]);
  const toGroup = (members: Member[]) => ({ members, sum: sumOf(members.map(rowOf), length) });
  let groups = Array.from({ length: Math.ceil(all.length / GROUP_SIZE) }, (_, k) =>
    toGroup(all.slice(k * GROUP_SIZE, (k + 1) * GROUP_SIZE)),
  );
  return (survivors) => {
    let next = 0;
    groups = groups
      .map((group) => {
        const first = next;
        for (const member of group.members) if (member === survivors[next]) next++;
        return next - first === group.members.length ? group : toGroup(survivors.slice(first, next));
      })
      .filter(({ members }) => members.length > 0);
    const total = sumOf(
      groups.map(({ sum }) => sum),
      length,
    );
    for (let i = 0; i < length; i++) total[i] /= survivors.length;
    return total;
  };
}

/** Adds the rows in order, eight to a pass. */
function sumOf(rows: readonly Float64Array[], length: number): Float64Array {
  const sum = new Float64Array(length);
  let k = 0;
  for (; k + 7 < rows.length; k += 8) {
    const [a, b, c, d, e, f, g, h] = rows.slice(k, k + 8);
    for (let i = 0; i < length; i++) sum[i] = sum[i] + a[i] + b[i] + c[i] + d[i] + e[i] + f[i] + g[i] + h[i];
  }
  for (const row of rows.slice(k)) {
    for (let i = 0; i < length; i++) sum[i] += row[i];
  }
  return sum;
}
