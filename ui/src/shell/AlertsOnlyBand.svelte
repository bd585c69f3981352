<!-- @component On every screen for as long as nothing can be stored. It cannot be dismissed. -->
<script lang="ts">
  import DatabaseZap from '@lucide/svelte/icons/database-zap';
  import type { Problem } from '../bridge/protocol';
  import { t } from '../words/catalogue.svelte';
  import { describeProblem } from '../words/problems';

  let { notice }: { notice: Problem } = $props();
</script>

<div class="band flex-row gap-4" role="group" aria-label={t('shell-alerts-only')}>
  <strong class="flex-row gap-3"><DatabaseZap />{t('shell-alerts-only')}</strong>
  <p role="alert">{describeProblem(notice)}</p>
</div>

<style>
  /* Inverted rather than solid amber, which is an imminent peril that nobody has acknowledged. */
  .band {
    padding: var(--space-2) var(--space-4);
    border-block: var(--space-half) solid var(--alerts-only-mark);
    background: var(--alerts-only-loud);
    color: var(--on-alerts-only);
  }

  strong {
    --icon-size: 1.25rem;
    flex: none;
    color: var(--alerts-only-mark);
    font-size: var(--text-lg);
  }

  p {
    font-weight: var(--weight-medium);
    overflow-wrap: anywhere;
  }
</style>
