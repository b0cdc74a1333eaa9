/** How one Noto family is drawn, so that all of them look like one printer's characters. */
export interface Family {
  /** Dots to the em, across and down, in the 12 x 24 cell. */
  em: [across: number, down: number];
  /** Dots by which the family sits below the Latin baseline. */
  drop?: number;
  /** Every glyph takes whole cells of this many dots, as the printer's own do, so that columns line up. */
  pitch?: number;
  /** Its letters touch, so no spacing goes between them. */
  joins?: boolean;
  /** It has so many level strokes that they must be thin to stay apart. */
  dense?: boolean;
  /** The share of their depth that descenders keep, so that they stay in the cell. */
  descenders?: number;
}

const SQUARE: Family = { em: [24, 24], drop: 2, pitch: 12, dense: true };

/** In the order in which a character is looked for. */
export const FAMILIES = {
  mono: { em: [20, 24], pitch: 12, descenders: 0.85 },
  arabic: { em: [23, 23], joins: true },
  hebrew: { em: [24, 24] },
  thai: { em: [24, 24] },
  devanagari: { em: [23, 23], joins: true },
  bengali: { em: [23, 23], joins: true },
  gurmukhi: { em: [23, 23], joins: true },
  gujarati: { em: [23, 23] },
  tamil: { em: [22, 23] },
  telugu: { em: [23, 23] },
  kannada: { em: [23, 23] },
  malayalam: { em: [22, 23] },
  sinhala: { em: [23, 23] },
  lao: { em: [24, 24] },
  khmer: { em: [23, 23] },
  myanmar: { em: [22, 22] },
  georgian: { em: [22, 23] },
  armenian: { em: [22, 23] },
  ethiopic: { em: [23, 23] },
  sc: SQUARE,
  tc: SQUARE,
  jp: SQUARE,
  kr: { ...SQUARE, dense: false },
  emoji: { em: [19.5, 19.5], pitch: 24 },
  symbols: { em: [23, 23] },
  "symbols-2": { em: [23, 23] },
} satisfies Record<string, Family>;

export type FamilyName = keyof typeof FAMILIES;

/** One entry of `fonts/index.json`. Chinese, Japanese and Korean come in slices, the commonest characters first. */
export interface FontFile {
  family: FamilyName;
  path: string;
  characters: string;
}
