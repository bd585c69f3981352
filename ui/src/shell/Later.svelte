<!-- @component Hands its children the screens that load later, as soon as they are there. -->
<script lang="ts" module>
  import { localProblem } from '../bridge/problem';
  import type { Problem } from '../bridge/protocol';
  import { t } from '../words/catalogue.svelte';

  type Screens = typeof import('./later-screens');

  const PRELOAD_AFTER_MS = 1500;

  let screens = $state.raw<Screens>();
  let problem = $state.raw<Problem | null>(null);

  async function load(): Promise<void> {
    try {
      screens ??= await import('./later-screens');
    } catch {
      problem = localProblem('no-screen', t('shell-console-did-not-answer'));
    }
  }

  setTimeout(load, PRELOAD_AFTER_MS);
</script>

<script lang="ts">
  import { onMount, type Snippet } from 'svelte';
  import Loading from '../controls/Loading.svelte';

  let { children }: { children: Snippet<[Screens]> } = $props();
  onMount(() => void load());
</script>

{#if screens}
  {@render children(screens)}
{:else}
  <!-- A browser remembers a module that failed, until the page is loaded again. -->
  <Loading what="screen" {problem} onretry={() => location.reload()} />
{/if}
