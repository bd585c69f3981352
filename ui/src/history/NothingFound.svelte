<!-- @component An empty view, which blames the filters if there are any. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import SearchX from '@lucide/svelte/icons/search-x';
  import Button from '../controls/Button.svelte';
  import EmptyState from '../controls/EmptyState.svelte';
  import NothingStored from '../shell/NothingStored.svelte';
  import type { Inquiry } from '../state/inquiry.svelte';
  import { session } from '../state/session.svelte';

  interface Props {
    inquiry: Inquiry;
    icon: LucideIcon;
    title: string;
    text: string;
  }

  let { inquiry, ...unfiltered }: Props = $props();
</script>

{#if inquiry.isNarrowed}
  <EmptyState icon={SearchX} title="Nothing matches" text="Try fewer filters, or a longer time.">
    <Button onclick={() => inquiry.clear()}>Show everything</Button>
  </EmptyState>
{:else if session.alertsOnly}
  <NothingStored />
{:else}
  <EmptyState {...unfiltered} />
{/if}
