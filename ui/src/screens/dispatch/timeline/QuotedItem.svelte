<script lang="ts">
  import type { Quote } from '../../../bridge/protocol';
  import { excerptLine } from '../../../format/protection';
  import { getDesk } from '../../../state/desk.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { quote }: { quote: Quote } = $props();
  const desk = getDesk();
</script>

{#if quote.key === null}
  <p class="quote caption">{t('dispatch-in-reply-to-message')}</p>
{:else}
  <button
    type="button"
    class="quote caption truncate"
    onclick={() => (desk.navigation.selected = quote.key)}
  >
    <span class="visually-hidden">{t('dispatch-in-reply-to')}</span>
    <strong><bdi>{desk.directory.userName(quote.sender)}</bdi></strong>
    <bdi>{excerptLine(quote.excerpt ?? '')}</bdi>
  </button>
{/if}

<style>
  .quote {
    position: relative;
    width: fit-content;
    max-width: min(100%, 32rem);
    margin-top: var(--space-half);
    padding-left: var(--space-2);
    border-left: 2px solid var(--line-control);
    line-height: var(--space-6);
  }

  strong {
    margin-right: var(--space-1);
  }

  button:hover {
    color: var(--ink);
  }
</style>
