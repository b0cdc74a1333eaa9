import * as hb from "harfbuzzjs";
import { expect, test } from "vitest";
import { FAMILIES } from "../../../shared/typeset/families.ts";
import { readOutline } from "../../../shared/typeset/outline.ts";
import { loadAsset } from "../../support/assets.ts";

test.each(Object.keys(FAMILIES))("every glyph of %s has the control points that HarfBuzz reads", async (family) => {
  const file = await loadAsset(`fonts/${family}/0.ttf`);
  const face = new hb.Face(new hb.Blob(file));
  const font = new hb.Font(face);
  const [, , , , high, low] = face.referenceTable("maxp");
  const wrong = [];
  for (let glyph = 0; glyph < high * 256 + low; glyph++) {
    const ours = readOutline(new DataView(file.buffer, file.byteOffset), glyph)
      .filter((contour) => contour.length > 1)
      .flat()
      .filter((point) => !point.onCurve);
    const theirs = [...font.glyphToPath(glyph).matchAll(/Q([^,]+),(\S+) /g)].map(([, x, y]) => ({ x: +x, y: +y }));
    const apart = (axis) => Math.abs(mean(ours, axis) - mean(theirs, axis));
    // A font unit is a fortieth of a dot.
    if (ours.length !== theirs.length || apart("x") > 2 || apart("y") > 2) wrong.push(glyph);
  }
  expect(wrong).toEqual([]);
});

function mean(points, axis) {
  return points.reduce((sum, point) => sum + point[axis], 0) / (points.length || 1);
}
