/** Makes the bytes for one input. */
export type Runner<Input> = (input: Input) => Uint8Array | Promise<Uint8Array>;

export interface Course<Input> {
  /** Rounds that are not counted, while the compiler settles. */
  warmUp: number;
  rounds: number;
  batch(): Input[] | Promise<Input[]>;
  /** Throws unless the bytes are right. It is given each runner's last output of a round, off the clock. */
  check(bytes: Uint8Array, input: Input, runner: string): void | Promise<void>;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

export function milliseconds(ms: number): string {
  return `${ms < 10 ? ms.toPrecision(2) : Math.round(ms)} ms`;
}

/**
 * Each runner's mean milliseconds of CPU for one input, collections included. In a round they all take the same fresh
 * batch, and a different one goes first each time. Some kernels count CPU in ticks of 4 ms, which only a sum evens out.
 */
export async function race<Input, Name extends string>(
  runners: Record<Name, Runner<Input>>,
  { warmUp, rounds, batch, check }: Course<Input>,
): Promise<Record<Name, number>> {
  const lanes = (Object.keys(runners) as Name[]).map((name) => ({ name, ms: 0 }));
  for (let round = 0; round < warmUp + rounds; round++) {
    const inputs = await batch();
    const first = round % lanes.length;
    for (const lane of [...lanes.slice(first), ...lanes.slice(0, first)]) {
      let bytes: Uint8Array = new Uint8Array();
      const start = process.cpuUsage();
      for (const input of inputs) bytes = await runners[lane.name](input);
      const { user, system } = process.cpuUsage(start);
      if (round >= warmUp) lane.ms += (user + system) / 1000 / inputs.length / rounds;
      await check(bytes, inputs.at(-1) as Input, lane.name);
    }
  }
  return Object.fromEntries(lanes.map(({ name, ms }) => [name, ms])) as Record<Name, number>;
}
