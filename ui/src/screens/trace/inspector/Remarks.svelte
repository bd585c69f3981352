<!-- @component What is wrong with a message, how rsip reads it, and what was left out of it. -->
<script lang="ts">
  import InfoIcon from '@lucide/svelte/icons/info';
  import Scale from '@lucide/svelte/icons/scale';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Decoded } from '../../../bridge/protocol';
  import { plainLine } from '../../../format/text';
  import { t } from '../../../words/catalogue.svelte';
  import Sentence from '../../../words/Sentence.svelte';

  let { message, onflaw }: { message: Decoded; onflaw: (offset: number) => void } = $props();
  const { flaws, differences, arrow } = $derived(message);
</script>

{#if flaws.length > 0 || differences.length > 0 || arrow?.remark}
  <ul aria-label={t('trace-remarks')}>
    {#each flaws as { offset, expected, found }, at (at)}
      <li class="flex-row" data-tone="warn">
        <TriangleAlert />
        <button type="button" onclick={() => onflaw(offset)}>
          <strong
            >{t('trace-broken-at-offset-0x-hex', {
              offset: String(offset),
              hex: offset.toString(16),
            })}</strong
          >
          <Sentence
            key="trace-expected-found"
            names={{ expected: plainLine(expected), found: plainLine(found) }}
          />
        </button>
      </li>
    {/each}
    {#each differences as difference, at (at)}
      <li class="flex-row" data-tone="active">
        <Scale />
        <p>{plainLine(difference)}</p>
      </li>
    {/each}
    {#if arrow?.remark}
      <li class="flex-row" data-tone="neutral">
        <InfoIcon />
        <p>{plainLine(arrow.remark)}</p>
      </li>
    {/if}
  </ul>
{/if}

<style>
  ul {
    --icon-size: 0.875rem;
    flex: none;
    max-height: 35%;
    overflow: auto;
    border-bottom: 1px solid var(--line);
    font-size: var(--text-sm);
  }

  li {
    padding: 0 var(--space-4);
    background: var(--tone-soft);
    color: var(--tone-ink);
  }

  button,
  p {
    padding-block: var(--space-1);
    outline-offset: -2px;
    overflow-wrap: anywhere;
  }

  button:hover {
    text-decoration: underline;
  }
</style>
