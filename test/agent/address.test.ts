import { expect, test } from "vitest";
import { formatAddress, parseAddress } from "../../agent/address.ts";

test.each([
  [" 192.168.001.050 ", "tcp://192.168.1.50:9100"],
  ["Printer.local:9101", "tcp://printer.local:9101"],
  ["fd00::5", "tcp://[fd00::5]:9100"],
  ["TLS://printer/", "tls://printer:9143"],
  ["/dev/usb/lp0", "file:///dev/usb/lp0"],
  ["/dev/ttyUSB0", "serial:///dev/ttyUSB0?baud=9600"],
  ["COM3?baud=19200&flow=RTSCTS", "serial://COM3?baud=19200&flow=rtscts"],
  ["spooler://Zoë's Queue 2", "spooler://Zoë's Queue 2"],
])("%j is saved as %s, which reads back the same", (typed, saved) => {
  const { address } = parseAddress(typed);
  expect(formatAddress(address)).toBe(saved);
  expect(parseAddress(saved)).toEqual({ ok: true, address });
});

test.each([
  ["", "it names no printer"],
  ["spooler://", "it names no printer"],
  ["192.168.1", "four numbers"],
  ["192.168.1.50:0", "a port from 1 to 65535"],
  ["192.168.1.50:70000", "a port from 1 to 65535"],
  ["my printer", "a host name or IP address"],
  ["http://192.168.1.50", "there is no http://"],
  ["file://lp0", "starts with a slash"],
  ["serial:///dev/ttyS0?baud=fast", "a speed and a flow control"],
  ["serial:///dev/ttyS0?speed=9600", "a speed and a flow control"],
  ["spooler://a\nb", "control character"],
])("%j is refused: %s", (typed, cause) => {
  expect(parseAddress(typed)).toMatchObject({ errors: [{ message: expect.stringContaining(cause) }] });
});
