// Lints and format-checks Python files with ruff. Debian 12 has no ruff, but npm has it as
// WebAssembly. With --fix, it formats them.
import { readFileSync, writeFileSync } from "node:fs";
import ruff from "@astral-sh/ruff-wasm-nodejs";

const fix = process.argv.includes("--fix");
const workspace = new ruff.Workspace(
  { "line-length": 100, lint: { select: ["E4", "E7", "E9", "F", "W", "B", "UP"] } },
  ruff.PositionEncoding.Utf16,
);

for (const path of process.argv.slice(2).filter((argument) => argument !== "--fix")) {
  const source = readFileSync(path, "utf8");
  for (const { start_location: at, code, message } of workspace.check(source)) {
    console.error(`${path}:${at.row}:${at.column}: ${code} ${message}`);
    process.exitCode = 1;
  }
  const formatted = workspace.format(source);
  if (fix) {
    writeFileSync(path, formatted);
  } else if (formatted !== source) {
    console.error(`${path}: not formatted; run scripts/format`);
    process.exitCode = 1;
  }
}
