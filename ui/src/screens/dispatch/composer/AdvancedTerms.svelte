<!-- @component The path that a file takes, and its place in the network's queue. -->
<script lang="ts">
  import type { Via } from '../../../bridge/protocol';
  import Select from '../../../controls/Select.svelte';
  import { pathMeanings, pathWords } from '../../../format/path';
  import type { Draft } from '../../../state/sending/draft.svelte';
  import { HIGHEST_REQUEST, type FilePlan } from '../../../state/sending/file-plan';
  import { t } from '../../../words/catalogue.svelte';

  const PATHS: Via[] = ['http', 'media', 'signalling'];

  let { draft, plan }: { draft: Draft; plan: FilePlan } = $props();

  const options = $derived([
    {
      value: null,
      label: t('composer-automatic-path', {
        path: plan.automatic ? pathWords()[plan.automatic].toLowerCase() : '…',
      }),
    },
    ...PATHS.map((value) => ({ value, label: pathWords()[value] })),
  ]);
</script>

<div>
  <span aria-hidden="true">{t('common-path')}</span>
  <Select label={t('common-path')} {options} bind:value={draft.choices.via} />
  <p class="caption">{plan.via ? pathMeanings()[plan.via] : '…'}</p>

  <span aria-hidden="true">{t('composer-requested-priority')}</span>
  <input
    class="input"
    type="number"
    min="0"
    max={HIGHEST_REQUEST}
    aria-label={t('composer-requested-priority')}
    placeholder={t('composer-0-to-highest', { highest: HIGHEST_REQUEST })}
    bind:value={draft.choices.requestedPriority}
  />
  <p class="caption">{t('composer-higher-goes-first-when-network')}</p>
</div>

<style>
  div {
    --control: var(--control-sm);
    display: grid;
    grid-template-columns: auto minmax(11rem, 2fr) minmax(0, 3fr);
    align-items: center;
    gap: var(--space-1) var(--space-3);
    padding-top: var(--space-2);
    border-top: 1px solid var(--line);
    font-size: var(--text-md);
  }

  p {
    line-height: 1.2;
  }
</style>
