<!--
  @component
  One row of things to make a unit do, with the outcome of the last of them.
-->
<script lang="ts" module>
  import { createContext } from 'svelte';
  import type { Action as Order } from '../../bridge/protocol';

  /** `done` says what happened, if the order is carried out. */
  type Steer = (order: Order, done: string) => void;

  export const [getSteer, setSteer] = createContext<Steer>();
</script>

<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import type { Snippet } from 'svelte';
  import Spinner from '../../controls/Spinner.svelte';
  import Time from '../../controls/Time.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';

  interface Props {
    name: string;
    text: string;
    carryOut: (order: Order) => Promise<void>;
    children: Snippet;
  }

  let { name, text, carryOut, children }: Props = $props();
  const steering = new Action();
  let outcome = $state.raw<{ done: string; at: number } | null>(null);

  // The buttons stay enabled meanwhile, or they would drop the keyboard's focus.
  setSteer((order, done) => {
    if (steering.busy) return;
    outcome = null;
    void steering.run(async () => {
      await carryOut(order);
      outcome = { done, at: Date.now() };
    });
  });
</script>

<div class="stack" role="group" aria-label={name}>
  <div class="cluster">
    <div class="words">
      <p class="medium">{name}</p>
      <p class={['caption flex-row gap-1', { done: outcome }]} role="status">
        {#if steering.busy}
          <Spinner /> {t('lab-asking-lab')}
        {:else if outcome}{@const at = outcome.at}
          <Check /><span
            ><Sentence key="lab-done-at-time" args={{ done: outcome.done }}
              >{#snippet time()}<Time {at} seconds />{/snippet}</Sentence
            ></span
          >
        {:else}
          {text}
        {/if}
      </p>
    </div>
    <div class="cluster">{@render children()}</div>
  </div>
  <Warning problem={steering.problem} />
</div>

<style>
  .words {
    flex: 1 1 12rem;
    overflow-wrap: anywhere;
  }

  .caption {
    --icon-size: 0.875rem;
  }

  .done {
    color: var(--good-ink);
  }
</style>
