<!--
  @component
  Stands in for a toolbar's button that the network does not allow, where there is no room for the
  reason. Unlike a disabled button it takes the focus, and pressing it says why.
-->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { ComponentProps } from 'svelte';
  import { t } from '../words/catalogue.svelte';
  import Button from './Button.svelte';
  import Denial from './Denial.svelte';
  import Popover from './Popover.svelte';

  interface Props {
    label: string;
    icon: LucideIcon;
    /** Shows the label beside the icon. */
    worded?: boolean;
    placement?: ComponentProps<typeof Popover>['placement'];
    reason: string;
  }

  let { label, icon, worded = false, placement = 'above-start', reason }: Props = $props();
</script>

<div class="denied">
  <Popover label={t('common-label-not-allowed', { label })} {placement} --popover-width="18rem">
    {#snippet trigger(attributes)}
      {@const denied = { ...attributes, icon, title: reason, 'aria-disabled': true }}
      {#if worded}
        <Button variant="quiet" {...denied}>{label}</Button>
      {:else}
        <Button variant="quiet" {label} {...denied} />
      {/if}
    {/snippet}
    <div class="reason"><Denial {reason} /></div>
  </Popover>
</div>

<style>
  .denied {
    flex: none;
  }

  .reason {
    padding: var(--space-3);
  }
</style>
