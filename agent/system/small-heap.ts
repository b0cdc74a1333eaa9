import { setFlagsFromString } from "node:v8";

/**
 * The agent mostly waits, often on a small computer. Left alone, V8 grows its young generation and loads its
 * optimizing compilers, which together double the memory of an idle Node. Set here, these hold however it is started.
 */
export function keepHeapSmall(): void {
  for (const flag of ["--semi-space-growth-factor=1", "--optimize-for-size", "--no-turbofan", "--no-maglev"])
    setFlagsFromString(flag);
}
