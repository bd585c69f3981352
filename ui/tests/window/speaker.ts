import { statSync } from 'node:fs';
import type { Sandbox } from '../rig/sandbox';

/** A sound device that plays nothing, and keeps all that it is given but silence. */
export class Speaker {
  /** For ALSA_CONFIG_PATH. */
  readonly configuration: string;
  readonly #recording: string;

  constructor(sandbox: Sandbox) {
    this.#recording = sandbox.file('heard.raw', '');
    // A plain file would be emptied for each burst, and fill with silence far faster than real time.
    const keep = sandbox.file('keep-sound.sh', `exec tr -d '\\000' >> '${this.#recording}'\n`);
    this.configuration = sandbox.file(
      'alsa.conf',
      `pcm.!default { type file; format raw; file "|sh '${keep}'"; slave.pcm { type null } }\n`,
    );
  }

  /** How many octets so far were not silence. */
  get heard(): number {
    return statSync(this.#recording).size;
  }
}
