<!-- @component An empty view, which blames the filters if there are any. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import SearchX from '@lucide/svelte/icons/search-x';
  import Button from '../../controls/Button.svelte';
  import EmptyState from '../../controls/EmptyState.svelte';
  import NothingStored from '../../shell/NothingStored.svelte';
  import type { Inquiry } from '../../state/queries/inquiry.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';

  interface Props {
    inquiry: Inquiry;
    icon: LucideIcon;
    title: string;
    text: string;
  }

  let { inquiry, ...unfiltered }: Props = $props();
</script>

{#if inquiry.isNarrowed}
  <EmptyState
    icon={SearchX}
    title={t('history-nothing-matches')}
    text={t('history-try-fewer-filters')}
  >
    <Button onclick={() => inquiry.clear()}>{t('history-show-everything')}</Button>
    {#if inquiry.listsItems && inquiry.direction !== null}
      <Button variant="quiet" onclick={() => (inquiry.direction = null)}
        >{t('history-look-in-both')}</Button
      >
    {/if}
  </EmptyState>
{:else if session.alertsOnly}
  <NothingStored />
{:else}
  <EmptyState {...unfiltered} />
{/if}
