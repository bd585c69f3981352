<!-- @component Why a list of units is empty. -->
<script lang="ts">
  import UsersIcon from '@lucide/svelte/icons/users';
  import EmptyState from '../../../controls/EmptyState.svelte';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import NothingFound from '../NothingFound.svelte';

  let { inquiry }: { inquiry: Inquiry } = $props();
  const text = $derived(t('history-units-are-listed-once'));
</script>

{#if inquiry.unitSearch.trim()}
  <EmptyState icon={UsersIcon} title={t('history-no-such-unit')} {text} />
{:else}
  <NothingFound {inquiry} icon={UsersIcon} title={t('history-no-units')} {text} />
{/if}
