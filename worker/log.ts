/** One JSON line. Fields are ids and counts: never a secret, and nothing from a receipt or an order. */
export function logError(event: string, error: unknown, fields: Record<string, string | number> = {}): void {
  const { name, message, stack } = error instanceof Error ? error : new Error("A value that is not an error");
  // Parsers quote their input, which may be a customer's.
  const quotesInput = name === "SyntaxError" || name === "ZodError";
  const frames = stack?.split("\n").filter((line) => line.startsWith("    at "));
  console.error(
    JSON.stringify({ level: "error", event, ...fields, name, message: quotesInput ? "" : message, frames }),
  );
}
