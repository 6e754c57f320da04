// The package ships types, but its `exports` map hides them from the compiler.
declare module 'cephes' {
  export const compiled: Promise<void>;
  export function erfc(x: number): number;
  export function incbet(a: number, b: number, x: number): number;
}
