import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

// The kernel is embedded in a module, so that it loads with no file access, in a browser too.
const flags = [
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--importMemory',
  '--noExportMemory',
  '-O3',
  '--noAssert',
];
const { error, stderr } = await asc.main(['kernel/sums.ts', '--outFile', 'sums.wasm', ...flags], {
  writeFile(_name, bytes) {
    const text = `// Built from kernel/sums.ts by \`npm run build\`.\nexport const KERNEL: Uint8Array<ArrayBuffer> = Uint8Array.from([${(bytes as Uint8Array).join()}]);\n`;
    writeFileSync('src/stats/snooping/kernel.built.ts', text);
  },
});
if (error) throw new Error(stderr.toString());
