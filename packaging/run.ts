import { execFile } from 'node:child_process';

export interface Outcome {
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a program. A failure carries all its output, since tsc and the linters report on stdout. */
export const run = (cwd: string, program: string, ...args: string[]): Promise<Outcome> =>
  new Promise((resolve, reject) => {
    execFile(program, args, { cwd }, (error, stdout, stderr) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve({ stdout, stderr });
    });
  });
