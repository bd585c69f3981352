import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { productPath } from './executables';
import { Program } from './program';

/** No test may touch the keyring of whoever runs it, so secrets last only as long as a program. */
const NO_KEYRING = { MCDATA_KEYRING: 'off' };
/** Nor may it depend on a profile that is installed on the machine. */
const NO_MACHINE_PROFILE = { MCDATA_MACHINE_PROFILE: '' };

/** One test's own folder and processes, all of which end with it. */
export class Sandbox {
  readonly #folder = mkdtempSync(path.join(tmpdir(), 'mcdata-ui-'));
  readonly #programs: Program[] = [];
  /** For `mcdata`. With a home of its own, what it exports ends with the test too. */
  readonly environment: NodeJS.ProcessEnv = { HOME: this.#folder, XDG_CONFIG_HOME: this.#folder };

  get log(): string {
    return this.#programs.map(({ log }) => log).join('\n');
  }

  path(...parts: string[]): string {
    return path.join(this.#folder, ...parts);
  }

  /** Writes a file and returns its path. */
  file(name: string, content: string | Buffer = `The content of ${name}.\n`): string {
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  /** Gives the desk a database that is not one, before it starts. */
  damageDatabase(): void {
    mkdirSync(this.path('desk'), { recursive: true });
    this.file('desk/mcdata.db', 'Not a database. '.repeat(1000));
  }

  run(file: string, args: string[], env?: NodeJS.ProcessEnv): Program {
    const program = new Program(file, args, { ...NO_KEYRING, ...NO_MACHINE_PROFILE, ...env });
    this.#programs.push(program);
    return program;
  }

  mcdata(...args: string[]): Program {
    return this.run(productPath('mcdata'), args, this.environment);
  }

  async clear(): Promise<void> {
    await Promise.all(this.#programs.map((program) => program.kill()));
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
