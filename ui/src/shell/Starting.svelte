<script lang="ts">
  import KeyRound from '@lucide/svelte/icons/key-round';
  import Unplug from '@lucide/svelte/icons/unplug';
  import EmptyState from '../controls/EmptyState.svelte';
  import Loading from '../controls/Loading.svelte';
  import { session } from '../state/session.svelte';
  import { t } from '../words/catalogue.svelte';
  import { describeProblem } from '../words/problems';

  const problem = $derived(session.outage?.problem);
</script>

<main>
  <h1 class="visually-hidden">{t('common-mcdata-console')}</h1>
  {#if problem?.code === 'no-access'}
    <EmptyState
      icon={KeyRound}
      tone="warn"
      title={t('shell-this-console-is-locked')}
      text={describeProblem(problem)}
    />
  {:else if problem}
    <EmptyState
      icon={Unplug}
      tone="warn"
      title={t('shell-console-does-not-answer')}
      text={describeProblem(problem)}
    />
  {:else}
    <Loading what="console" problem={null} onretry={session.refresh} />
  {/if}
</main>

<style>
  main {
    display: flex;
    height: 100%;
  }
</style>
