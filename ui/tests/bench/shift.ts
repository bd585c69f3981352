import { randomBytes } from 'node:crypto';
import { expect } from '@playwright/test';
import type { Action, Command } from '../../src/bridge/protocol';
import type { Sandbox } from '../rig/sandbox';
import type { ConsoleWindow } from '../window/console-window';
import { button, party } from '../window/fixtures';

import { IN_PAGE } from './fixtures';

const GROUPS = { north: 'North', south: 'South' };
const UNIT = 'sip:engine4@lab.example';
const NORTH = 'sip:north@lab.example';

/** A dispatcher at work on the sample network. */
export class Shift {
  readonly #window: ConsoleWindow;
  readonly #file: string;

  constructor(window: ConsoleWindow, sandbox: Sandbox) {
    this.#window = window;
    this.#file = sandbox.file('site-plan.pdf', randomBytes(500_000));
  }

  /** One round of work, a step at a time. */
  *steps(round: number): Generator<() => Promise<unknown>> {
    const window = this.#window;
    for (const [group, name] of Object.entries(GROUPS)) {
      const to = { kind: 'group', id: `sip:${group}@lab.example` } as const;
      const [text, via] = [`Simulated order ${round}`, round % 2 ? 'http' : 'media'] as const;
      yield () => this.#press(party(name));
      yield () => window.command({ command: 'send-text', to, text, wanted: 'both' });
      yield () => window.command({ command: 'send-file', to, path: this.#file, via });
      yield () => this.#pressAny('(//main//article[contains(., "site-plan")])[last()]//strong');
    }
    yield () => this.steer(UNIT, { action: 'send-photo', group: NORTH, priority: 'normal' });
    yield () => this.#press(party('North'));
    yield () => this.#pressAny(button('Accept'));
    yield () => this.steer(UNIT, { action: 'raise-alert', group: NORTH });
    yield () => this.#acknowledge();
    yield () => this.#show('Emergencies');
    yield () => this.steer(UNIT, { action: 'cancel-alert', group: NORTH });
    yield () => this.#closeAlarms();
    yield () => this.#show('History');
    yield () => this.#show('Dispatch');
  }

  steer(user: string, action: Action): Promise<unknown> {
    return this.#window.command({ command: 'steer', user, action });
  }

  #show(screen: string): Promise<void> {
    return this.#press(`//header//button[starts-with(normalize-space(), "${screen}")]`);
  }

  /** Says whether it was there. The driver is given no element, since it would keep each one for good. */
  #pressAny(xpath: string): Promise<boolean> {
    return this.#window.evaluate(
      `${IN_PAGE} const found = find(arguments[0]); found?.click(); return !!found;`,
      xpath,
    );
  }

  #press(xpath: string): Promise<void> {
    return expect.poll(() => this.#pressAny(xpath), { message: xpath }).toBe(true);
  }

  async #acknowledge(): Promise<void> {
    await this.#press(button('Acknowledge'));
    await this.#onEachAlarm((alarm) => ({ command: 'acknowledge', alarm }));
  }

  #closeAlarms(): Promise<void> {
    return this.#onEachAlarm((alarm) => ({
      command: 'close-alarm',
      alarm,
      verdict: 'test',
      note: '',
    }));
  }

  async #onEachAlarm(command: (alarm: string) => Command): Promise<void> {
    const open = await this.#window.command({ command: 'emergencies' });
    for (const { id } of open.reply === 'emergencies' ? open.value.alarms : []) {
      await this.#window.command(command(id));
    }
  }
}
