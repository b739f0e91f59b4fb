// Tests label software against Platen, with Node 18 or later and no packages.
// Run `node --test`; PLATEN names the program if it is not on PATH.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

/**
 * Starts a daemon on free ports, and stops it when the test ends.
 * @param {import("node:test").TestContext} t
 */
async function startPrinter(t) {
  const folder = mkdtempSync(join(tmpdir(), "platen-"));
  const readyFile = join(folder, "ready.json");
  const options = ["--printer", "godex-g500", "--tcp", "0", "--http", "0"];
  const files = ["--out", join(folder, "labels"), "--ready-file", readyFile];
  const daemon = spawn(process.env.PLATEN ?? "platen", ["serve", ...options, ...files], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  await once(daemon, "spawn");
  const exited = once(daemon, "exit");
  t.after(async () => {
    daemon.kill();
    await exited;
    rmSync(folder, { recursive: true });
  });
  while (!existsSync(readyFile)) {
    assert.equal(daemon.exitCode ?? daemon.signalCode, null, "the daemon has exited");
    await sleep(10, undefined, { signal: t.signal });
  }
  const ready = JSON.parse(readFileSync(readyFile, "utf8"));

  /** @type {(method: string, path: string, body?: object) => Promise<any>} */
  const api = async (method, path, body) => {
    const response = await fetch(`http://${ready.http}/api/v1/printers/default${path}`, {
      method,
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    assert.ok(response.ok, text);
    return JSON.parse(text || "null");
  };

  /**
   * Waits for so many labels, and returns the text fields of all that have printed.
   * @param {number} count
   */
  const texts = async (count) => {
    /** @type {{fields: {kind: string, text?: string}[]}[]} */
    const labels = await api("GET", `/labels?min=${count}&timeout=30`);
    return labels.flatMap(({ fields }) => fields.flatMap((field) => field.text ?? []));
  };

  return { address: ready.printers[0].tcp, api, texts };
}

/**
 * Stands for the software under test: prints a batch, and returns the printer's status.
 * @param {string} address
 * @param {number} count
 */
async function printSerials(address, count) {
  const [host, port] = address.split(":");
  const link = connect(Number(port), host);
  const job = ["^Q25,3", "^W50", `^P${count}`, "^L", "C0,0001,+1,Serial"];
  link.end([...job, "AD,20,20,1,1,0,0,SN ^C0", "E", "~S,STATUS", ""].join("\r\n"));
  for await (const line of createInterface({ input: link })) {
    // The printer also says ERROR01, unasked, when the paper runs out.
    if (!line.startsWith("ERROR")) {
      return line;
    }
  }
  throw new Error("the printer gave no status");
}

test("no label is lost when the paper runs out", { timeout: 60_000 }, async (t) => {
  const printer = await startPrinter(t);
  await printer.api("PUT", "/faults/paper-out", { after_labels: 2 });

  assert.equal(await printSerials(printer.address, 5), "01,00003");
  assert.deepEqual(await printer.texts(2), ["SN 0001", "SN 0002"]);
  assert.deepEqual((await printer.api("GET", "")).faults, ["paper-out"]);

  await printer.api("DELETE", "/faults/paper-out");
  assert.deepEqual(await printer.texts(5), ["SN 0001", "SN 0002", "SN 0003", "SN 0004", "SN 0005"]);
});
