import type { Contour, Point } from "./outline.ts";

type Axis = "x" | "y";

/**
 * `even` keeps a stroke's middle nearest to where it was, and `thin` also rounds its thickness down. `level` rounds
 * the edge that the eye follows along a line: the top, or the bottom at and under the baseline.
 */
type Rounding = "even" | "thin" | "level";

/** A stretch of outline that lies across an axis, such as the top of a bar. */
interface Edge {
  points: Point[];
  position: number;
  from: number;
  to: number;
  /** The ink is on the side of the greater positions. */
  opens: boolean;
}

/** An edge may lean by one part in this many. */
const FLATNESS = 12;

/**
 * Moves the strokes of an outline, already scaled to dots, onto whole dots along one axis. A printer has no grey, so
 * without this equal strokes come out one or two dots thick by chance. A stroke is at most `thickest` dots thick.
 */
export function snapStrokes(contours: Contour[], axis: Axis, thickest: number, rounding: Rounding): void {
  const edges = contours.flatMap((contour) => findEdges(contour, axis));
  const strokes: { low: Edge; high: Edge; length: number }[] = [];
  for (const low of edges) {
    if (!low.opens) continue;
    for (const high of edges) {
      const thickness = high.position - low.position;
      if (high.opens || thickness < 0.4 || thickness > thickest) continue;
      const length = Math.min(low.to, high.to) - Math.max(low.from, high.from);
      if (length > 0.3) strokes.push({ low, high, length });
    }
  }

  const placed = new Map<Edge, number>();
  for (const { low, high } of strokes.sort((a, b) => b.length - a.length)) {
    const dots = Math.max(1, Math.floor(high.position - low.position + (rounding === "thin" ? 0.05 : 0.5)));
    const outer = low.position < 0.5 ? low.position : high.position - dots;
    const best = Math.round(rounding === "level" ? outer : (low.position + high.position - dots) / 2);
    const top = placed.get(high);
    const start = placed.get(low) ?? (top === undefined ? best : top - dots);
    placed.set(low, start);
    placed.set(high, top ?? start + dots);
  }

  const shifts = new Map<Point, number>();
  for (const [edge, position] of placed) for (const point of edge.points) shifts.set(point, position - point[axis]);
  for (const contour of contours) follow(contour, axis, shifts);
}

function findEdges(contour: Contour, axis: Axis): Edge[] {
  const along = axis === "x" ? "y" : "x";
  const edges: Edge[] = [];
  let previous = contour.at(-1) as Point;
  for (const point of contour) {
    const run = point[along] - previous[along];
    if (Math.abs(point[axis] - previous[axis]) * FLATNESS < Math.abs(run)) {
      const opens = axis === "x" ? run > 0 : run < 0;
      let edge = edges.at(-1);
      if (edge?.points.at(-1) !== previous || edge.opens !== opens) {
        edge = { points: [previous], position: previous[axis], from: previous[along], to: previous[along], opens };
        edges.push(edge);
      }
      edge.position += (point[axis] - edge.position) / edge.points.push(point);
      edge.from = Math.min(edge.from, point[along]);
      edge.to = Math.max(edge.to, point[along]);
    }
    previous = point;
  }
  return edges;
}

/** Moves each point that is on no stroke in proportion to its neighbours that are. */
function follow(contour: Contour, axis: Axis, shifts: Map<Point, number>): void {
  const anchors = contour.flatMap((point, index) => {
    const shift = shifts.get(point);
    return shift === undefined ? [] : [{ index, position: point[axis], shift }];
  });
  for (const [i, from] of anchors.entries()) {
    const to = anchors[(i + 1) % anchors.length] ?? from;
    let index = from.index;
    do {
      const point = contour[index] as Point;
      const share = Math.min(1, Math.max(0, (point[axis] - from.position) / (to.position - from.position) || 0));
      point[axis] += from.shift + (to.shift - from.shift) * share;
      index = (index + 1) % contour.length;
    } while (index !== to.index);
  }
}
