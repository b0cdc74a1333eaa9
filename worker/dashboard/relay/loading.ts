import { useEffect, useRef, useState } from "preact/hooks";
import { asFailure, type Failure, read, revision } from "./request.ts";

export interface Loaded<T> {
  data?: T | undefined;
  failure?: Failure | undefined;
}

/** Loads again when `version` changes, keeping the last answer meanwhile. A new `subject` starts from nothing. */
function useLoad<T>(subject: string | null, version: unknown, load: (subject: string) => Promise<T>): Loaded<T> {
  const [held, hold] = useState<Loaded<T> & { subject?: string }>({});
  const turns = useRef({ started: 0, shown: 0 }).current;
  useEffect(() => {
    if (subject === null) return;
    const turn = ++turns.started;
    // An answer is dropped only once a later one is showing, so that a stream of changes cannot starve the screen.
    const show = (loaded: Loaded<T>) => {
      if (turn < turns.shown) return;
      turns.shown = turn;
      hold((last) => ({ ...(last.subject === subject && last), failure: undefined, ...loaded, subject }));
    };
    load(subject).then(
      (data) => show({ data }),
      (error) => show({ failure: asFailure(error) }),
    );
  }, [subject, version]);
  return held.subject === subject ? held : {};
}

/** Reads a path, and again whenever it may have changed. `null` reads nothing. */
export function useRead<T>(path: string | null, version: unknown = revision.value): Loaded<T> {
  return useLoad(path, version, read<T>);
}

interface Page<T> {
  data: T[];
  next: string | null;
}

/** A list, with `more` while the relay has further pages. It is also read again when `alsoWhen` changes. */
export function useList<T>(path: string | null, alsoWhen?: number): Loaded<T[]> & { more: (() => void) | undefined } {
  const [wanted, want] = useState({ path, pages: 1 });
  const pages = wanted.path === path ? wanted.pages : 1;
  const { data, failure } = useLoad(path, `${revision.value} ${pages} ${alsoWhen}`, async (first) => {
    let list = await read<Page<T>>(first);
    for (let page = 1; page < pages && list.next; page++) {
      const older = await read<Page<T>>(`${first}${first.includes("?") ? "&" : "?"}cursor=${list.next}`);
      list = { data: [...list.data, ...older.data], next: older.next };
    }
    return list;
  });
  return { data: data?.data, failure, more: data?.next ? () => want({ path, pages: pages + 1 }) : undefined };
}

/** `value`, once it has stopped changing: what someone types is not sent on every key. */
export function useSettled<T>(value: T, ms = 250): T {
  const [settled, settle] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => settle(value), ms);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
