import { expect, test, vi } from "vitest";
import { workerdConfig } from "../../../cli/relay/workerd-config.ts";
import { refusalOfTarget } from "../../../worker/webhooks/target.ts";

// The real one finds the package from the built command's folder.
vi.mock("../../../cli/assets.ts", () => ({ packagePath: (path: string) => path }));

// These are only text to a pure function: nothing is looked up or connected to.
const PRIVATE_HOSTS = [
  ...["127.0.0.1", "127.9.9.9", "0.0.0.0", "10.1.2.3", "172.16.0.1", "172.31.255.255", "192.168.1.50"],
  ...["169.254.10.10", "100.64.0.1", "198.18.0.1", "224.0.0.1", "255.255.255.255"],
  ...["2130706433", "0x7f.1", "0177.0.0.1", "127.1", "127.0.0.1.", "１２７．０．０．１", "%31%32%37.0.0.1"],
  ...["[::1]", "[::]", "[fd00::1]", "[fe80::1]", "[fec0::1]", "[::ffff:10.0.0.1]", "[::10.0.0.1]"],
  ...["[64:ff9b::10.0.0.1]", "[2002:a00:1::]"],
  ...["localhost", "LOCALHOST.", "shop.localhost", "till", "till.local", "db.internal", "nas.home.arpa", "router.lan"],
];

test.each(PRIVATE_HOSTS)("%s is refused unless the operator allows private targets", (host) => {
  const url = `http://${host}:8080/hook`;
  expect(refusalOfTarget(url, {})).toMatch(/private or loopback.*TILLWIRE_ALLOW_PRIVATE_WEBHOOKS=1/);
  expect(refusalOfTarget(url, { TILLWIRE_ALLOW_PRIVATE_WEBHOOKS: "1" })).toBeUndefined();
});

test.each(["", "0", "false", "no"])("the setting %j allows nothing", (value) => {
  expect(refusalOfTarget("http://10.0.0.1/", { TILLWIRE_ALLOW_PRIVATE_WEBHOOKS: value })).toBeDefined();
});

test.each(["", "0", "1", "true", "YES", "on"])(
  "with the setting %j, workerd's network agrees with the guard",
  (value) => {
    const variables = { TILLWIRE_ALLOW_PRIVATE_WEBHOOKS: value };
    const reachable = refusalOfTarget("http://10.0.0.1/", variables) ? '["public"]' : '["public","private"]';
    expect(workerdConfig("dist/worker", variables)).toContain(`network = (allow = ${reachable},`);
  },
);

test.each(["example.com", "localhost.example.com", "10.example.com", "172.32.0.1", "[2600::1]", "bücher.example"])(
  "%s is public",
  (host) => expect(refusalOfTarget(`https://${host}/hook?a=1`, {})).toBeUndefined(),
);

test.each([
  ["example.com/hook", /starts with https/],
  ["ftp://example.com/", /starts with https/],
  ["file:///hook", /starts with https/],
  ["", /starts with https/],
  ["https://user:word@example.com/", /user name or password/],
])("%j is refused whatever the operator allows", (url, cause) => {
  expect(refusalOfTarget(url, { TILLWIRE_ALLOW_PRIVATE_WEBHOOKS: "1" })).toMatch(cause);
});
