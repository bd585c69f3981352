<!--
  @component
  Warnings and requests for more time. They last only seconds, so they are on every screen and
  above every dialog.
-->
<script lang="ts">
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import ReleaseBanner from './ReleaseBanner.svelte';

  const MOST_SHOWN = 3;

  let { height = $bindable() }: { height: number } = $props();
  const { releases } = getDesk();

  const shown = $derived(releases.news.slice(0, MOST_SHOWN));
  const others = $derived(releases.news.length - shown.length);
</script>

<section
  class="focus-anchor"
  aria-label={t('release-transmissions-being-ended')}
  aria-live="polite"
  tabindex="-1"
  data-always-usable
  bind:offsetHeight={height}
>
  {#if shown.length > 0}
    <ul>
      {#each shown as item (item.key)}<ReleaseBanner {item} />{/each}
    </ul>
  {/if}
  {#if others > 0}<p class="caption rule-below">
      {t('release-and-count-more-transmissions', { count: others })}
    </p>{/if}
</section>

<style>
  section {
    position: relative;
    z-index: var(--layer-strip);
    background: var(--panel);
  }

  p {
    padding: var(--space-half) var(--space-4);
  }
</style>
