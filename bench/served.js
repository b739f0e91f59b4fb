// The measurements of the daemon. Each gives rows for the table of targets.
import assert from "node:assert/strict";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { connect, cpuMilliseconds, peakMegabytes, print, withDaemon } from "./daemon.js";
import { atLeast, atMost, plain } from "./report.js";
import {
  LANGUAGES,
  MODELS,
  built,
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
        withDaemon({ model: MODELS[name] }, async ({ ports, out }) => {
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

async function statusTimes(port, printing) {
  const socket = await connect(port);
  const samples = await sampleDuring(printing, 2, async () => {
    const start = performance.now();
    socket.write("~S,CHECK\r\n");
    await once(socket, "data");
    return performance.now() - start;
  });
  socket.destroy();
  return samples;
}

const batch = (count) => `^P${count}\r\n${labels("ezpl", 1)[0]}`;

export async function status() {
  const model = MODELS.ezpl;
  const busy = await withDaemon({ model }, async ({ ports, out }) => {
    const samples = await statusTimes(ports[0], print(ports[0], batch(30000)));
    assert.equal(pictures(out).length, 30000);
    return samples;
  });
  const neighbour = await withDaemon({ model, count: 2 }, ({ ports }) =>
    sampleDuring(print(ports[0], batch(15000)), 10, () => print(ports[1], batch(1))),
  );
  const env = { LD_PRELOAD: built("bench/libslow_disk.so") };
  const slow = await withDaemon({ model, env }, ({ ports }) =>
    statusTimes(ports[0], print(ports[0], batch(150))),
  );
  return [
    atMost(
      "Status reply while 30,000 labels print, 99th percentile",
      percentile(busy, 0.99),
      "ms",
      5,
    ),
    atMost("The same when each write to disk takes 20 ms", percentile(slow, 0.99), "ms", 5),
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
  return withDaemon(
    { model: MODELS.ezpl, count, options: ["--speed", "real"] },
    async ({ pid, ports, out }) => {
      await Promise.all(
        ports.map((port, index) => print(port, labels("ezpl", each, index * each).join(""))),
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

export function memory() {
  const step = 10000;
  return withDaemon(
    { model: MODELS.ezpl, options: ["--keep", "1000"] },
    async ({ pid, ports, out }) => {
      const peaks = [];
      for (let first = 0; first < 10 * step; first += step) {
        await print(ports[0], labels("ezpl", step, first).join(""));
        peaks.push(peakMegabytes(pid));
      }
      assert.ok(pictures(out).includes("p0/label-100000.png"));
      return [
        atMost("One printer's peak memory after 100,000 labels", peaks.at(-1), "MB", 30),
        atMost("That against its peak after 10,000", peaks.at(-1) / peaks[0], "times", 1.1),
      ];
    },
  );
}
