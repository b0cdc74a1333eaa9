/** One open link to a printer. */
export interface Connection {
  /**
   * Resolves once the system has taken every byte, which may be hours while the printer has no paper.
   * Gives false, and never rejects, if the link broke first. The caller awaits each write before the next.
   */
  write(bytes: Uint8Array): Promise<boolean>;
  /**
   * Lets go of the printer after what was written has been handed over; a spooler submits its job here.
   * Gives false if that failed. It settles in bounded time.
   */
  end(): Promise<boolean>;
  /** Drops the link at once. A pending write gives false. */
  destroy(): void;
}

export interface ConnectionListener {
  onData(bytes: Uint8Array): void;
  /** The link broke or the printer hung up. Not called after `end` or `destroy`. */
  onLost(cause: string): void;
}

export interface OpenFailure {
  ok: false;
  /** A refusal or a wait, as when a till has the printer's only connection. Worth retrying before calling it an outage. */
  busy: boolean;
  /** A sentence for staff that names the cause. */
  detail: string;
}

/** A way to reach one printer. */
export interface Transport {
  /** False where nothing can come back, as through a spooler: the driver then sends jobs alone, and no requests. */
  readonly twoWay: boolean;
  /** Others may want the printer's only connection, so the driver lets go of it while idle. */
  readonly shared: boolean;
  /** Sends nothing to the printer, settles within a few seconds, and never rejects. */
  open(listener: ConnectionListener): Promise<{ ok: true; connection: Connection } | OpenFailure>;
}
