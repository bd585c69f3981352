<script lang="ts">
  import type { Snippet } from 'svelte';
  import { t } from '../../words/catalogue.svelte';

  let { label, children }: { label?: string; children: Snippet } = $props();
</script>

<section aria-label={label ?? t('details-details')} tabindex="-1" data-details>
  {@render children()}
</section>

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    width: var(--details-width);
    overflow: hidden auto;
    border-left: 1px solid var(--line);

    background: var(--panel);
  }

  section:focus-visible {
    outline: 2px solid var(--accent-ink);
    outline-offset: -2px;
  }
</style>
