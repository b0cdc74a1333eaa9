// What the demo's server tells the panel in the browser.

export type Fault = "paper" | "cover" | "plug" | "cutter";

export interface PanelPrinter {
  /** `store/printer`, as in the panel's routes. */
  path: string;
  store: string;
  label: string;
  faults: Record<Fault, boolean>;
  /** Set by the terminal's keys alone. */
  paperLow: boolean;
  hot: boolean;
  /** Oldest first. A picture's address changes as its slip grows. */
  slips: { number: number; picture: string; text: string }[];
}
