import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

// Each kernel is embedded in a module, so that it loads with no file access, in a browser too.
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
const MODULES = {
  'kernel/sums.ts': 'src/stats/snooping/sums/kernel.built.ts',
  'kernel/csv.ts': 'src/tables/formats/csv/kernel.built.ts',
};

for (const [source, module] of Object.entries(MODULES)) {
  const { error, stderr } = await asc.main([source, '--outFile', 'kernel.wasm', ...flags], {
    writeFile(_name, bytes) {
      const text = `// Built from ${source} by \`npm run build\`.\nexport const KERNEL: Uint8Array<ArrayBuffer> = Uint8Array.from([${(bytes as Uint8Array).join()}]);\n`;
      writeFileSync(module, text);
    },
  });
  if (error) throw new Error(stderr.toString());
}
