import { once } from "node:events";
import { createServer } from "node:https";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { dialSocket, explainDialError, parseRelayUrl, requestRelay } from "../../../agent/relay/dial.ts";
import { proxyFor } from "../../../agent/relay/route.ts";
import { freePort, listenOnLoopback } from "../../support/ports.ts";
import { makeCertificate, needs, startProxy } from "../../support/system-tools.ts";

afterEach(() => vi.unstubAllEnvs());

function setProxy(proxy: string, exempt = "") {
  vi.stubEnv("https_proxy", proxy);
  vi.stubEnv("no_proxy", exempt);
}

test.each(["localhost:8787", "127.0.0.1", "192.168.1.4", "172.31.0.1", "[::1]", "[fd00::1]", "office", "relay.local"])(
  "plain http is allowed to %s",
  (host) => expect(parseRelayUrl(`http://${host}`).ok).toBe(true),
);

test.each(["example.com", "172.32.0.1", "203.0.113.9", "3405803785", "192.168.1.4.example.com", "[2001:db8::1]"])(
  "plain http is refused to %s",
  (host) => {
    const refusal = { errors: [{ message: expect.stringContaining("only for a relay on the local network") }] };
    expect(parseRelayUrl(`http://${host}`)).toMatchObject(refusal);
  },
);

test.each([
  ["proxy:3128", "", "http://proxy:3128/"],
  ["http://a:50%@proxy", "ample.com", "http://a:50%25@proxy/"],
  ["proxy:3128", "localhost, example.com", undefined],
  ["proxy:3128", "*.example.com", undefined],
  ["proxy:3128", "print.example.com:443", undefined],
  ["proxy:3128", "*", undefined],
])("HTTPS_PROXY=%s with NO_PROXY=%j", (proxy, exempt, expected) => {
  setProxy(proxy, exempt);
  expect(proxyFor("https://print.example.com")?.href).toBe(expected);
  expect(proxyFor("http://192.168.1.4")).toBeUndefined();
});

test("each way that a proxy can fail is named, and its password never is", async (context) => {
  needs(context, "tinyproxy", "openssl");
  const relay = createServer(makeCertificate());
  onTestFinished(() => void relay.close());
  const url = `https://127.0.0.1:${await listenOnLoopback(relay)}`;
  const { port, url: working } = await startProxy("s3cret");
  const cases = [
    [`http://127.0.0.1:${port}`, url, /wants a user name and password/],
    [`http://till:s3cret-not@127.0.0.1:${port}`, url, /wants a user name and password/],
    [`http://till:s3cret@127.0.0.1:${await freePort()}`, url, /the proxy .* does not answer/],
    [working, `https://127.0.0.1:${await freePort()}`, /does not connect to it \(HTTP 500\)/],
    [working, url, /not trusted.*NODE_EXTRA_CA_CERTS/],
  ] as const;
  for (const [proxy, target, expected] of cases) {
    setProxy(proxy);
    const { detail } = await requestRelay(target, "/health");
    const [error] = await once(dialSocket(target, "/", "token"), "error");
    for (const said of [detail, explainDialError(error, target)]) {
      expect(said).toMatch(expected);
      expect(said).not.toContain("s3cret");
    }
  }
  setProxy("socks5://till:s3cret@127.0.0.1:1");
  await expect(requestRelay(url, "/health")).rejects.toThrow(/^HTTPS_PROXY is not an HTTP proxy's URL(?!.*s3cret)/);
});
