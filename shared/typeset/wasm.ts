export interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}

declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  instantiate(compiled: object, imports: object): Promise<{ exports: unknown }>;
};

/** The `WebAssembly` global, of which Node's and Workers' type packages each declare too little. */
export const wasm: typeof WebAssembly = WebAssembly;
