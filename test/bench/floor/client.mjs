// The least possible agent: it writes each message to the printer, and acknowledges it.
import { connect } from "node:net";
import WebSocket from "ws";

const [url, port] = process.argv.slice(2);
const printer = connect({ host: "127.0.0.1", port: Number(port), noDelay: true });
const relay = new WebSocket(url);
relay.on("open", () => console.log("connected"));
relay.on("message", (bytes) => printer.write(bytes, () => relay.send("ack")));
