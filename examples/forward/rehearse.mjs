// Prints a schedule for the periods that it is given, with deadlines a second apart that start in 15 seconds.
const first = Math.ceil(Date.now() / 1000) + 15;

console.log('period,deadline');
for (const [k, period] of process.argv.slice(2).entries())
  console.log(`${period},${new Date(1000 * (first + k)).toISOString()}`);
