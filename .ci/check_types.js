// tsc cannot leave out a file that another imports, so its findings in unchecked files are dropped.
import { spawnSync } from "node:child_process";
import unchecked from "./unchecked_scripts.json" with { type: "json" };

const run = spawnSync("tsc -p jsconfig.json --pretty false", { encoding: "utf8", shell: true });
const findings = run.stdout.split(/\n(?=\S)/).filter((finding) => finding.trim());
const counted = findings.filter((finding) => !unchecked.some((file) => finding.startsWith(`${file}(`)));
const crashed = run.status !== 0 && !findings.length;
if (counted.length || crashed) {
  console.error(counted.join("\n") || run.stderr);
  process.exitCode = 1;
}
