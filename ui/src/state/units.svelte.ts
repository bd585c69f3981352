import { onDestroy } from 'svelte';
import { SvelteSet } from 'svelte/reactivity';
import { ask } from '../bridge';
import { toProblem } from '../bridge/problem';
import type { Problem, UnitState, UserId } from '../bridge/protocol';
import { follow } from './feed';
import { session } from './session.svelte';
import { singleFlight } from './single-flight';

/** Leaves the desk and the page room to breathe while positions pour in. */
const REST_MS = 80;

/** The latest status and position of each unit that has reported either. */
class Units {
  all = $state.raw<UnitState[]>([]);
  problem = $state.raw<Problem | null>(null);
  readonly #byUser = $derived(Object.fromEntries(this.all.map((unit) => [unit.user, unit])));
  readonly #offNetwork = new SvelteSet<string>();
  #signIn = 0;

  of(user: UserId): UnitState | undefined {
    return this.#byUser[user];
  }

  /** Whether this page saw the status or position of that time arrive with no server to vouch for it. */
  cameOffNetwork(user: UserId, at: string | null): boolean {
    return this.#offNetwork.has([user, at].join(' '));
  }

  /** Keeps up for as long as the component being set up lives, which is one sign-in. */
  follow(): void {
    const refresh = () => void this.#refresh();
    follow({ load: refresh, unitsChanged: refresh });
    onDestroy(() => {
      this.#signIn += 1;
      this.all = [];
      this.#offNetwork.clear();
      this.problem = null;
    });
  }

  #noteMode({ user, status_at, position_at }: UnitState): void {
    const desk = session.current?.desk;
    if (!desk?.off_network) return;
    for (const at of [status_at, position_at]) {
      if (at && Date.parse(at) >= Date.parse(desk.link.since))
        this.#offNetwork.add([user, at].join(' '));
    }
  }

  readonly #refresh = singleFlight(async () => {
    const signIn = this.#signIn;
    try {
      const all = await ask({ command: 'units' });
      if (signIn !== this.#signIn) return;
      this.all = all;
      all.forEach((unit) => this.#noteMode(unit));
      this.problem = null;
    } catch (error) {
      if (signIn === this.#signIn) this.problem = toProblem(error);
    }
    await new Promise((resolve) => setTimeout(resolve, REST_MS));
  });
}

export const units = new Units();
