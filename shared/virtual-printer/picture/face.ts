import type { LoadAsset } from "../../assets.ts";
import { type Bitmap, blankBitmap } from "../../bitmap.ts";
import { paint } from "../../typeset/dots.ts";
import { UNKNOWN_CHARACTER } from "../characters.ts";
import type { Size } from "../effects.ts";
import { ruledCell } from "./ruled-cells.ts";

/** The dots of one of the printer's own characters. */
export type Face = (character: string, cell: Size) => Bitmap;

/** The typesetter's fonts stand in for the printer's, so drawn lines and the printer's own lines look alike. */
export async function loadFace(
  characters: Set<string>,
  loadAsset: LoadAsset,
  onMissing: (character: string) => void,
): Promise<Face> {
  const fonts = characters.size > 0 && (await import("../../typeset/typesetter.ts"));
  const typesetter = fonts ? await fonts.loadTypesetter(characters, loadAsset) : undefined;
  const drawn = new Map<string, Bitmap>();

  function draw(character: string, cell: Size): Bitmap {
    if (character === UNKNOWN_CHARACTER) return hollowBox(cell);
    if (character.trim() === "") return blankBitmap(cell.width, cell.height);
    const bitmap = ruledCell(character, cell) ?? typesetter?.cell(character, cell.width, cell.height);
    if (!bitmap) onMissing(character);
    return bitmap ?? hollowBox(cell);
  }

  return (character, cell) => {
    const key = `${character}${cell.width},${cell.height}`;
    const bitmap = drawn.get(key) ?? draw(character, cell);
    drawn.set(key, bitmap);
    return bitmap;
  };
}

function hollowBox({ width, height }: Size): Bitmap {
  const box = blankBitmap(width, height);
  paint(box, { left: 1, top: 3, width: width - 2, height: height - 7 }, "black");
  paint(box, { left: 2, top: 4, width: width - 4, height: height - 9 }, "opposite");
  return box;
}
