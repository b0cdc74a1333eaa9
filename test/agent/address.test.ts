import { expect, test } from "vitest";
import { formatAddress, parseAddress } from "../../agent/address.ts";

const spelling = (typed: string) => {
  const parsed = parseAddress(typed);
  return parsed.ok ? formatAddress(parsed.address) : parsed.errors[0]?.message;
};

test.each([
  [" 192.168.1.50 ", "tcp://192.168.1.50:9100"],
  ["192.168.001.050", "tcp://192.168.1.50:9100"],
  ["Kitchen.local:9101", "tcp://kitchen.local:9101"],
  ["TCP://kitchen/", "tcp://kitchen:9100"],
  ["fd00::5", "tcp://[fd00::5]:9100"],
  ["tls://kitchen", "tls://kitchen:9143"],
  ["/dev/usb/lp0", "file:///dev/usb/lp0"],
  ["serial:///dev/ttyUSB0?baud=19200", "serial:///dev/ttyUSB0?baud=19200"],
  ["COM3", "serial://COM3?baud=9600"],
  ["spooler://Queue Name", "spooler://Queue Name"],
])("%s is %s", (typed, expected) => {
  expect(spelling(typed)).toBe(expected);
  expect(spelling(expected)).toBe(expected);
});

test.each([
  ["", "names no printer"],
  ["192.168.1", "four numbers"],
  ["192.168.1.300", "four numbers"],
  ["kitchen:0", "a port"],
  ["kitchen:70000", "a port"],
  ["http://kitchen", "no http://"],
  ["file://lp0", "starts with a slash"],
  ["serial:///dev/ttyS0?baud=fast", "baud="],
  ["spooler://a\nb", "control character"],
])("%j is refused with its cause", (typed, cause) => {
  expect(spelling(typed)).toContain(cause);
});
