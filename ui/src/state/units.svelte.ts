import { onDestroy } from 'svelte';
import { ask } from '../bridge';
import { toProblem } from '../bridge/problem';
import type { Problem, UnitState, UserId } from '../bridge/protocol';
import { follow } from './feed';
import { singleFlight } from './queries/single-flight';

const REST_MS = 80;

/** The latest status and position of each unit that has reported either. */
class Units {
  all = $state.raw<UnitState[]>([]);
  problem = $state.raw<Problem | null>(null);
  readonly #byUser = $derived(Object.fromEntries(this.all.map((unit) => [unit.user, unit])));

  #signIn = 0;

  of(user: UserId): UnitState | undefined {
    return this.#byUser[user];
  }

  /** Keeps up for as long as the component being set up lives, which is one sign-in. */
  follow(): void {
    const refresh = () => void this.#refresh();
    follow({ load: refresh, unitsChanged: refresh });
    onDestroy(() => {
      this.#signIn += 1;
      this.all = [];
      this.problem = null;
    });
  }

  readonly #refresh = singleFlight(async () => {
    const signIn = this.#signIn;
    try {
      const all = await ask({ command: 'units' });
      if (signIn !== this.#signIn) return;
      this.all = all;
      this.problem = null;
    } catch (error) {
      if (signIn === this.#signIn) this.problem = toProblem(error);
    }
  }, REST_MS);
}

export const units = new Units();
