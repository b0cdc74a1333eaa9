export interface Row {
  work: string;
  ours: string;
  beside: string;
  ratio: number;
  target: string;
  met: boolean;
}
