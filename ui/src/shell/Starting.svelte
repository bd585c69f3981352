<script lang="ts">
  import KeyRound from '@lucide/svelte/icons/key-round';
  import Unplug from '@lucide/svelte/icons/unplug';
  import { NO_ACCESS } from '../bridge/problem';
  import EmptyState from '../controls/EmptyState.svelte';
  import Loading from '../controls/Loading.svelte';
  import { session } from '../state/session.svelte';

  const problem = $derived(session.outage?.problem);
</script>

<main>
  <h1 class="visually-hidden">MCData Console</h1>
  {#if problem === NO_ACCESS}
    <EmptyState icon={KeyRound} tone="warn" title="This console is locked" text={problem.message} />
  {:else if problem}
    <EmptyState
      icon={Unplug}
      tone="warn"
      title="The console does not answer"
      text={problem.message}
    />
  {:else}
    <Loading what="the console" problem={null} onretry={session.refresh} />
  {/if}
</main>

<style>
  main {
    display: flex;
    height: 100%;
  }
</style>
