// JsBarcode's encoders are imported one by one, because its entry point needs a DOM. It has no types for them.
declare module "jsbarcode/bin/barcodes/*" {
  export type Encoder = new (data: string, options: { flat: true }) => { valid(): boolean; encode(): { data: string } };
  export const EAN13: Encoder;
  export const EAN8: Encoder;
  export const UPC: Encoder;
  export const UPCE: Encoder;
  export const CODE39: Encoder;
  export const ITF: Encoder;
  export const codabar: Encoder;
  export const CODE93FullASCII: Encoder;
  /** CODE128's symbols, each with its modules as decimal digits. */
  export const BARS: number[];
}
