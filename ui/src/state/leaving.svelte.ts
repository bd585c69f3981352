import { emergencies } from './emergencies.svelte';

/** The question before another profile's desk takes the place of this one. */
class Leaving {
  /** Set while the question is open. */
  answer = $state.raw<((agreed: boolean) => void) | null>(null);

  /** Asks only if an alarm is open. */
  isAgreed(): Promise<boolean> {
    if (emergencies.alarms.length === 0) return Promise.resolve(true);
    return new Promise((resolve) => {
      this.answer = (agreed) => {
        this.answer = null;
        resolve(agreed);
      };
    });
  }
}

export const leaving = new Leaving();
