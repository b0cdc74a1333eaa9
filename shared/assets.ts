/** Reads a built static asset, such as `fonts/NotoSansThai.ttf`: from the platform in the Worker, from disk in Node. */
export type LoadAsset = (path: string) => Promise<Uint8Array>;
