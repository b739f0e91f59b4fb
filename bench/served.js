// The measurements of the daemon. Each gives rows for the table of targets.
import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { connect, cpuMilliseconds, peakMegabytes, print, withDaemon } from "./daemon.js";
import { atLeast, atMost, plain } from "./report.js";
import {
  LANGUAGES,
  built,
  folder,
  jobFile,
  labels,
  medians,
  percentile,
  pictures,
  renderCommand,
  timePerLabel,
} from "./workload.js";

export async function tcp() {
  const count = 5000;
  let worst = 0;
  for (const name of LANGUAGES) {
    const jobs = labels(name, count);
    const command = renderCommand(name, jobFile(jobs));
    const ms = await medians(3, {
      render: () => timePerLabel(count, command),
      serve: () =>
        withDaemon({ languages: [name], oneCore: true }, async ({ ports, out }) => {
          const total = await print(ports[0], jobs.join(""));
          assert.equal(pictures(out).length, count);
          return total / count;
        }),
    });
    worst = Math.max(worst, ms.serve / ms.render);
  }
  return [atMost("Time over TCP, with events logged, against `render`", worst, "times", 2)];
}

// Repeats `measure` with a pause between, for as long as `printing` lasts.
async function sampleDuring(printing, pauseMs, measure) {
  let done = false;
  const finished = printing.finally(() => (done = true));
  const samples = [];
  while (!done) {
    samples.push(await measure());
    await sleep(pauseMs);
  }
  await finished;
  return samples;
}

async function statusTimes(port, startPrinting) {
  const socket = await connect(port);
  const samples = await sampleDuring(startPrinting(), 2, async () => {
    const start = performance.now();
    socket.write("~S,CHECK\r\n");
    await once(socket, "data");
    return performance.now() - start;
  });
  socket.destroy();
  return samples;
}

const batch = (count) => `^P${count}\r\n${labels("ezpl", 1)[0]}`;

// The 99th percentile of the status replies on one connection, while another sends the job.
function statusDuring(job, count, settings) {
  return withDaemon({ languages: ["ezpl"], ...settings }, async ({ ports, out }) => {
    const samples = await statusTimes(ports[0], () => print(ports[0], job));
    assert.equal(pictures(out).length, count);
    return percentile(samples, 0.99);
  });
}

async function statusOnSlowDisk() {
  const count = 200;
  const forms = labels("ezpl", 20).map((label, index) => `^FFORM${index}\r\n${label}`);
  const job = forms.map((form) => form + batch(count / forms.length)).join("");
  const state = folder();
  const ms = await statusDuring(job, count, {
    options: ["--state", state],
    env: { LD_PRELOAD: built("bench/libslow_disk.so") },
  });
  assert.equal(fs.readdirSync(path.join(state, "p0", "flash")).length, forms.length);
  return ms;
}

export async function status() {
  const count = 30000;
  const copies = await statusDuring(batch(count), count);
  const stream = await statusDuring(labels("ezpl", count).join(""), count);
  const slow = await statusOnSlowDisk();
  const neighbour = await withDaemon({ languages: ["ezpl", "ezpl"] }, ({ ports }) =>
    sampleDuring(print(ports[0], batch(count / 2)), 10, () => print(ports[1], batch(1))),
  );
  return [
    atMost("Status reply while a batch of 30,000 prints, 99th percentile", copies, "ms", 5),
    atMost("The same while 30,000 different labels stream in", stream, "ms", 5),
    atMost("The same with `--state`, when each write to disk takes 20 ms", slow, "ms", 5),
    plain(
      "A whole job on the printer beside a busy one, 99th percentile",
      percentile(neighbour, 0.99),
      "ms",
    ),
  ];
}

export function fleet() {
  const count = 1000;
  const each = 5;
  const idleSeconds = 3;
  const languages = Array.from({ length: count }, (_, at) => LANGUAGES[at % LANGUAGES.length]);
  return withDaemon(
    { languages, options: ["--speed", "real"] },
    async ({ pid, ports, out }) => {
      await Promise.all(
        ports.map((port, at) => print(port, labels(languages[at], each, at * each).join(""))),
      );
      const deadline = performance.now() + 60000;
      while (pictures(out).length < count * each && performance.now() < deadline) {
        await sleep(500);
      }
      await sleep(2000);
      const before = cpuMilliseconds(pid);
      await sleep(idleSeconds * 1000);
      return [
        atLeast(
          "1,000 printers at real speed: labels on disk",
          pictures(out).length,
          "labels",
          count * each,
        ),
        atMost("Their peak memory", peakMegabytes(pid), "MB", 300),
        atMost(
          "Their CPU time when idle",
          (cpuMilliseconds(pid) - before) / idleSeconds,
          "ms a second",
          0.1,
        ),
      ];
    },
  );
}

// The peak after each 10,000 labels, up to 100,000.
function peaks(language) {
  const step = 10000;
  return withDaemon(
    { languages: [language], options: ["--keep", "1000"] },
    async ({ pid, ports, out }) => {
      const megabytes = [];
      for (let first = 0; first < 10 * step; first += step) {
        await print(ports[0], labels(language, step, first).join(""));
        megabytes.push(peakMegabytes(pid));
      }
      assert.ok(pictures(out).includes("p0/label-100000.png"));
      return megabytes;
    },
  );
}

export async function memory() {
  let peak = 0;
  let growth = 0;
  for (const language of LANGUAGES) {
    const megabytes = await peaks(language);
    peak = Math.max(peak, megabytes.at(-1));
    growth = Math.max(growth, megabytes.at(-1) - megabytes[0]);
  }
  return [
    atMost("One printer's peak memory after 100,000 labels", peak, "MB", 30),
    // A leak of the smallest block for each label would be 2.7 MB.
    atMost("Its growth from 10,000 labels to 100,000", growth, "MB", 2),
  ];
}
