<!-- @component What broadcast has saved, or cost, against unicast. -->
<script lang="ts">
  import type { LabBroadcast } from '../../../bridge/protocol';
  import { formatCount, formatSize } from '../../../format/quantity';
  import { t } from '../../../words/catalogue.svelte';
  import Term from './Term.svelte';

  let { broadcast }: { broadcast: LabBroadcast } = $props();

  const { unicast_octets, broadcast_octets, repair_octets, saved_octets } = $derived(broadcast);
  const lines = $derived([
    [t('broadcast-unicast-would-have-taken'), unicast_octets],
    [t('broadcast-sent-by-broadcast'), broadcast_octets],
    [t('broadcast-repaired-by-unicast'), repair_octets],
    [t('broadcast-saved'), saved_octets],
  ] as const);
  const share = $derived(Math.floor((100 * saved_octets) / unicast_octets));
</script>

<Term name={t('broadcast-octets-saved')} role="group" aria-label={t('broadcast-octets-saved')}>
  {#if unicast_octets + broadcast_octets === 0}
    <p class="caption">{t('broadcast-no-file-has-been-broadcast-yet')}</p>
  {:else}
    <p class="figures" data-tone={saved_octets < 0 ? 'warn' : 'good'}>
      <strong>{formatSize(Math.abs(saved_octets))}</strong>
      {saved_octets < 0
        ? t('broadcast-more-than-unicast')
        : t('broadcast-saved-or-share', { share })}
    </p>
  {/if}
  <dl class="figures">
    {#each lines as [name, octets] (name)}
      <dt class="muted">{name}</dt>
      <dd>{formatCount(octets).replace('-', '−')}</dd>
    {/each}
  </dl>
</Term>

<style>
  strong {
    color: var(--tone-ink);
    font-size: var(--text-display);
    line-height: 1.1;
  }

  dl {
    display: grid;
    grid-template-columns: 1fr auto;
    row-gap: var(--space-1);
    font-size: var(--text-md);
  }

  dd {
    text-align: right;
  }

  dt:last-of-type,
  dd:last-of-type {
    padding-top: var(--space-1);
    border-top: 1px solid var(--line);
    color: var(--ink);
    font-weight: var(--weight-medium);
  }
</style>
