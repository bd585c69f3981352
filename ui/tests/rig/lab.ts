import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { freePort } from './ports';
import type { Program } from './program';
import type { Sandbox } from './sandbox';

export const DESK = 'sip:desk@mc.example';
export const NORTH = 'sip:north@mc.example';
export const SOUTH = 'sip:south@mc.example';

/** A network on which a file of `SLOW_SIZE` takes a minute to send. */
export const SLOW = '[limits]\nupload_rate = 200000';
export const SLOW_SIZE = 12_000_000;

/** A network whose users sign in by browser, and get their groups from its documents. */
export const SIGN_IN = '[access]\nsign_in = true';
/** Of every user, for the sign-in page and for SIP. */
export const PASSWORD = 'simulation';

/** All that a console needs to join a network. */
export interface Address {
  address: string;
  caFile?: string;
}

export const NETWORK = readFileSync(new URL('network.toml', import.meta.url), 'utf8');

export const SAMPLE_NETWORK = readFileSync(
  new URL('../../../assets/lab/network.toml', import.meta.url),
  'utf8',
);

/** `mcdata lab`. Started again, it keeps its ports and tokens. */
export class Lab {
  readonly #sandbox: Sandbox;
  readonly #network: string;
  #server: Program | undefined;

  /** `network` is the text of its network file. */
  constructor(sandbox: Sandbox, network: string) {
    this.#network = sandbox.file('network.toml', network);
    this.#sandbox = sandbox;
  }

  async start(): Promise<void> {
    if (!this.#server) await this.#reservePorts();
    this.#server = this.#sandbox.mcdata(
      'lab',
      '--dir',
      this.#sandbox.path('lab'),
      '--network',
      this.#network,
    );
    await this.#server.line((line) => line === 'ready');
  }

  /** Ports of the lab's own choosing could go to another test while it is stopped. */
  async #reservePorts(): Promise<void> {
    const lines = ['sip', 'http', 'control', 'msrp'].map(
      async (service) => `${service}_port = ${await freePort()}\n`,
    );
    mkdirSync(this.#sandbox.path('lab'), { recursive: true, mode: 0o700 });
    this.#sandbox.file('lab/identity.toml', (await Promise.all(lines)).join(''));
  }

  async stop(): Promise<void> {
    await this.#server?.kill();
  }

  /** Keeps its connections open but answers nothing, until `thaw`. */
  freeze(): void {
    this.#server?.signal('SIGSTOP');
  }

  thaw(): void {
    this.#server?.signal('SIGCONT');
  }

  /** `user` is the start of the ID, such as "desk". */
  profile(user: string): string {
    return this.#sandbox.path('lab', 'profiles', `${user}.toml`);
  }

  /** A profile that holds only the address. */
  get addressFile(): string {
    return this.#sandbox.path('lab', 'address.toml');
  }

  get address(): Address {
    const text = readFileSync(this.addressFile, 'utf8');
    const value = (key: string) => new RegExp(`^${key} = ["'](.*)["']`, 'm').exec(text)?.[1];
    return { address: value('address') ?? '', caFile: value('ca_file') };
  }

  /** Gives elements of a document, such as "users/desk", new values, as an administrator would. */
  configure(document: string, values: Record<string, boolean | number>): void {
    this.#edit(document, (xml) =>
      Object.entries(values).reduce((edited, [name, value]) => {
        const element = new RegExp(`(<(?:\\w+:)?${name}>)[^<]*`, 'g');
        if (!element.test(edited)) throw new Error(`${document} has no <${name}>.`);
        return edited.replace(element, (_, start: string) => start + String(value));
      }, xml),
    );
  }

  /** Gives a group, such as "north", a limit of its own on texts and on files. */
  limit(group: string, octets: number): void {
    const limits = ['SDS', 'FD']
      .map((service) => `g:mcdata-on-network-max-data-size-for-${service}`)
      .map((name) => `<${name}>${octets}</${name}>`);
    this.#edit(`groups/${group}`, (xml) => xml.replace('</list-service>', `${limits.join('')}$&`));
  }

  #edit(document: string, change: (xml: string) => string): void {
    const file = this.#sandbox.path('lab', 'documents', `${document}.xml`);
    writeFileSync(file, change(readFileSync(file, 'utf8')));
  }

  /** Makes a user do something. `user` is the start of their ID, such as "e1". */
  steer(user: string, ...action: string[]): Promise<void> {
    return this.order('steer', `sip:${user}@mc.example`, ...action);
  }

  async order(...args: string[]): Promise<void> {
    const program = this.#sandbox.mcdata('--profile', this.profile('desk'), ...args);
    if ((await program.exited) !== 0) throw new Error(program.log);
  }

  /** The desk's profile as it would be for another vendor's server. */
  profileWithoutExtensions(): string {
    const profile = readFileSync(this.profile('desk'), 'utf8');
    return this.#sandbox.file('plain.toml', profile.replace('extensions = true', ''));
  }

  /** The desk's profile with nothing to say that its network is a lab. */
  profileOfRealNetwork(): string {
    const profile = readFileSync(this.profile('desk'), 'utf8');
    return this.#sandbox.file(
      'real.toml',
      profile.replace(/^simulation = .*|^\[lab\](\n\w.*)*/gm, ''),
    );
  }

  /** Runs a command as Patrol 1, who can run one at a time. */
  patrol(...args: string[]): Program {
    const identity = [
      '--profile',
      this.profile('patrol'),
      '--data-dir',
      this.#sandbox.path('patrol'),
    ];
    return this.#sandbox.mcdata(...identity, '--json', ...args);
  }

  /** Runs a command as Patrol 1 to its end. */
  async asPatrol(...args: string[]): Promise<void> {
    const program = this.patrol(...args);
    if ((await program.exited) !== 0) throw new Error(program.log);
  }
}
