import type { Profile } from "../escpos/profiles.ts";
import type { Effect, Frame, Ink, Mark } from "./effects.ts";
import { type Modes, type Spacing, wholePage } from "./modes.ts";

/** Far more than a page has room for. Only printing over the same spot again and again gets here. */
const MAX_MARKS = 10_000;
const MAX_FEED_INCHES = 40;

interface Page {
  marks: Mark[];
  /** The lowest edge of any area that holds data. */
  bottom: number;
  baseline: number;
  /** False at the top of an area, where the first line moves down to fit. */
  positioned: boolean;
  /** Shared by the marks of one area and direction. */
  frame?: Frame;
}

/** The line, or in page mode the page, that is put together before it prints. */
export class PrintBuffer {
  /** The print position along the line. */
  x = 0;
  #profile: Profile;
  #modes: Modes;
  #emit: (effect: Effect) => void;
  /** Until the line ends, each `y` is measured from the baseline. */
  #line: Mark[] = [];
  #reach = 0;
  #moved = false;
  #page: Page | undefined;

  constructor(profile: Profile, modes: Modes, emit: (effect: Effect) => void) {
    this.#profile = profile;
    this.#modes = modes;
    this.#emit = emit;
  }

  get inPageMode(): boolean {
    return this.#page !== undefined;
  }

  get hasData(): boolean {
    return this.#line.length > 0;
  }

  get atLineStart(): boolean {
    return !this.hasData && !this.#moved;
  }

  get spacing(): Spacing {
    return this.#modes.spacing[this.#page ? "page" : "standard"];
  }

  /** The printing area's length along the line. */
  get width(): number {
    const { pageArea, margin, areaWidth } = this.#modes;
    if (this.#page) return this.#sideways ? pageArea.height : pageArea.width;
    return Math.max(0, Math.min(areaWidth, this.#profile.width - margin));
  }

  get #depth(): number {
    return this.#sideways ? this.#modes.pageArea.width : this.#modes.pageArea.height;
  }

  get #sideways(): boolean {
    return this.#page !== undefined && this.#modes.pageTurns % 2 === 1;
  }

  /** Motion units as dots, on the paper's own axis. */
  dots(units: number, axis: "x" | "y"): number {
    return Math.trunc((units * this.#profile.dpi) / this.#modes.units[axis]);
  }

  along(units: number): number {
    return this.dots(units, this.#sideways ? "y" : "x");
  }

  down(units: number): number {
    return this.dots(units, this.#sideways ? "x" : "y");
  }

  moveTo(x: number): void {
    this.x = x;
    this.#reach = Math.max(this.#reach, Math.min(x, this.width));
    this.#moved = true;
  }

  /** Puts ink at the print position, with `descent` dots of it below the baseline, and moves past it. */
  place(ink: Ink, width: number, height: number, descent = 0): void {
    if (this.#line.length + (this.#page?.marks.length ?? 0) < MAX_MARKS) {
      this.#line.push({ ink, x: this.x, y: descent - height, width, height });
    } else this.#emit({ kind: "note", note: "undrawn", text: `more than ${MAX_MARKS} items on one line or page` });
    this.x += width;
    this.#reach = Math.max(this.#reach, this.x);
  }

  /** Ends the line and feeds `feed` dots and then `more`. Paper, unlike a page, moves at least the line's height. */
  endLine(feed: number, more = 0, upsideDown = this.#modes.upsideDown): void {
    const most = MAX_FEED_INCHES * this.#profile.dpi;
    if (this.#page) {
      this.#settle(this.#page);
      this.#page.baseline += Math.min(feed + more, most);
    } else {
      const { ascent, descent } = this.#extent();
      const inked = ascent + descent;
      const height = Math.max(inked, Math.min(Math.max(feed, inked) + more, most));
      const frame = upsideDown ? { x: 0, y: 0, width: this.#profile.width, height: inked, turns: 2 } : undefined;
      const left = this.#leftEdge();
      const marks = this.#line.map((mark) => ({ ...mark, x: mark.x + left, y: mark.y + ascent, frame }));
      if (height > 0) this.#emit({ kind: "strip", strip: { height, marks } });
    }
    this.clearLine();
  }

  clearLine(): void {
    this.#line = [];
    this.x = this.#reach = 0;
    this.#moved = false;
  }

  /** Drops all that has not printed, and stays in its mode. */
  discard(): void {
    this.clearLine();
    if (this.#page) this.beginPage();
  }

  #extent(): { ascent: number; descent: number } {
    let [ascent, descent] = [0, 0];
    for (const { y, height } of this.#line) {
      ascent = Math.max(ascent, -y);
      descent = Math.max(descent, y + height);
    }
    return { ascent, descent };
  }

  /** An area too narrow for its line grows to the right, and then into the margin. */
  #leftEdge(): number {
    const left = this.#modes.margin + Math.floor(Math.max(0, this.width - this.#reach) * this.#modes.justify);
    return Math.max(0, Math.min(left, this.#profile.width - this.#reach));
  }

  beginPage(): void {
    this.#page = { marks: [], bottom: 0, baseline: 0, positioned: false };
  }

  endPage(): void {
    this.#page = undefined;
    this.#modes.pageArea = wholePage(this.#profile);
    this.clearLine();
  }

  /** Changes the page's area or direction, and goes to its starting corner. */
  reframe(change: Partial<Pick<Modes, "pageArea" | "pageTurns">>): void {
    if (this.#page) {
      this.#settle(this.#page);
      Object.assign(this.#page, { baseline: 0, positioned: false, frame: undefined });
      this.clearLine();
    }
    Object.assign(this.#modes, change);
  }

  /** Sets the page's baseline, given where it is now. A place outside the area is ignored. */
  moveBaseline(to: (baseline: number) => number): void {
    if (!this.#page) return;
    this.#settle(this.#page);
    const baseline = to(this.#page.baseline);
    if (baseline >= 0 && baseline <= this.#depth) Object.assign(this.#page, { baseline, positioned: true });
  }

  eraseArea(): void {
    if (!this.#page) return;
    this.#line = [];
    const area = this.#modes.pageArea;
    const inside = ({ x, y, width, height }: Frame) =>
      x >= area.x && y >= area.y && x + width <= area.x + area.width && y + height <= area.y + area.height;
    const marks = this.#page.marks.filter(({ frame }) => !frame || !inside(frame));
    const erase: Mark = { ...area, x: 0, y: 0, ink: { kind: "erase" }, frame: { ...area, turns: 0 } };
    if (marks.length > 0 && marks.length < MAX_MARKS) marks.push(erase);
    this.#page.marks = marks;
  }

  /** How much there is on the page, which is what printing or erasing it costs. */
  get pageMarks(): number {
    return this.#page?.marks.length ?? 0;
  }

  printPage(): void {
    if (!this.#page) return;
    this.#settle(this.#page);
    const { y, height } = this.#modes.pageArea;
    const strip = { height: Math.max(this.#page.bottom, y + height), marks: [...this.#page.marks] };
    this.#emit({ kind: "strip", strip });
  }

  /** Moves the line's marks onto the page, leaving the print position where it is. */
  #settle(page: Page): void {
    if (!this.hasData) return;
    if (!page.positioned) page.baseline += this.#extent().ascent;
    page.positioned = true;
    page.frame ??= { ...this.#modes.pageArea, turns: this.#modes.pageTurns };
    const { frame } = page;
    for (const mark of this.#line) {
      const y = mark.y + page.baseline;
      if (y < 0 || page.baseline > this.#depth) {
        this.#emit({ kind: "note", note: "ignored", text: "page mode: data outside its printing area" });
      }
      if (y < this.#depth) page.marks.push({ ...mark, y, frame });
    }
    page.bottom = Math.max(page.bottom, frame.y + frame.height);
    this.#line = [];
  }
}
