const PANDAS = /^(-?\d+) days?(?: \+?(\d\d):(\d\d):(\d\d)(?:\.(\d{1,9}))?)?$/;
const NUMPY = /^(-?\d+) (|milli|micro|nano)seconds$/;
const PREFIXES = ['nano', 'micro', 'milli', ''];

/** A duration in one spelling, since pandas' versions and NumPy each have their own. Any other label stays. */
export function durationKey(label: string): string {
  const counted = NUMPY.exec(label);
  if (counted) return `${BigInt(counted[1]) * 1000n ** BigInt(PREFIXES.indexOf(counted[2]))} nanoseconds`;
  const [, days, hours = 0, minutes = 0, seconds = 0, fraction = ''] = PANDAS.exec(label) ?? [];
  if (days === undefined) return label;
  const whole = ((24n * BigInt(days) + BigInt(hours)) * 60n + BigInt(minutes)) * 60n + BigInt(seconds);
  return `${whole * 1_000_000_000n + BigInt(fraction.padEnd(9, '0'))} nanoseconds`;
}
