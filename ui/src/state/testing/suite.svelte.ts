import { SvelteSet } from 'svelte/reactivity';
import { ask, tell } from '../../bridge';
import type { Fault, SuiteRun } from '../../bridge/protocol';
import { follow } from '../feed';
import { Query } from '../queries/query.svelte';

/** The tester's place in the suite, which is kept while they look at a trace. Cases go by place. */
export class SuiteChoice {
  selected = $state<number | null>(null);
  readonly ticked = new SvelteSet<number>();
  search = $state('');
  onlyFailed = $state(false);
  /** What each run from here has switched on. */
  fault = $state.raw<Fault | null>(null);

  tick(places: number[], on: boolean): void {
    for (const place of places) {
      if (on) this.ticked.add(place);
      else this.ticked.delete(place);
    }
  }
}

/** The suite and its results, for as long as the component being set up is on screen. */
export class Suite extends Query<SuiteRun> {
  constructor() {
    super(() => ask({ command: 'suite' }));
    const refresh = () => void this.refresh();
    follow({ load: refresh, suiteChanged: refresh });
  }

  /** With no `cases`, all are run. */
  async start(cases: number[], fault: Fault | null): Promise<void> {
    await tell({ command: 'run-suite', cases, fault });
    await this.refresh();
  }

  async stop(): Promise<void> {
    await tell({ command: 'stop-suite' });
  }
}
